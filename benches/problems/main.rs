//! Times whole processes on the public problems: `certify`, and each peer that is installed.
//!
//! Arguments pick problems by name or family, and peers by name. It fails if a verdict is the
//! opposite of the expected one.

mod formula;
mod peers;
mod table;

use peers::Job;
use std::collections::BTreeMap;
use std::process::{Command, ExitCode, Stdio};
use std::time::{Duration, Instant};
use table::Problem;

type Translation = fn(&Problem) -> Option<Job>;

const PROGRAMS: [(&str, Translation); 4] = [
    ("certify", peers::certify),
    ("sollya", peers::sollya),
    ("coq", peers::coq),
    ("ibex", peers::ibex),
];
const TIME_LIMIT: Duration = Duration::from_secs(10);
/// A job is run again, up to five times, until it has taken this long in all. Its time is the
/// median.
const ENOUGH: Duration = Duration::from_secs(1);

enum Outcome {
    NotRun,
    /// With what it printed.
    Failed(String),
    Seconds(f64),
}

fn run_once(job: &Job) -> std::io::Result<Outcome> {
    let folder = tempfile::tempdir()?;
    std::fs::write(folder.path().join(job.file), &job.text)?;
    let output = std::fs::File::create(folder.path().join("output"))?;
    let began = Instant::now();
    let mut child = Command::new(&job.program)
        .args(&job.options)
        .arg(job.file)
        .current_dir(folder.path())
        .stdin(Stdio::null())
        .stdout(output)
        .stderr(Stdio::null())
        .spawn()?;
    while child.try_wait()?.is_none() {
        if began.elapsed() > TIME_LIMIT {
            child.kill()?;
        }
        std::thread::sleep((began.elapsed() / 200).max(Duration::from_micros(50)));
    }
    let (time, printed) = (
        began.elapsed(),
        std::fs::read_to_string(folder.path().join("output"))?,
    );
    if time < TIME_LIMIT && child.wait()?.code().is_none() {
        eprintln!("{} crashed", job.program);
    }
    let has_succeeded =
        time < TIME_LIMIT && job.success.iter().any(|words| printed.contains(words));
    Ok(if has_succeeded {
        Outcome::Seconds(time.as_secs_f64())
    } else {
        Outcome::Failed(printed)
    })
}

fn run(job: &Job) -> Outcome {
    let mut times: Vec<f64> = Vec::new();
    while times.len() < 5 && times.iter().sum::<f64>() < ENOUGH.as_secs_f64() {
        match run_once(job) {
            Ok(Outcome::Seconds(time)) => times.push(time),
            Err(error) if error.kind() == std::io::ErrorKind::NotFound => return Outcome::NotRun,
            other => return other.unwrap_or_else(|error| panic!("{}: {error}", job.program)),
        }
    }
    times.sort_by(f64::total_cmp);
    Outcome::Seconds(times[times.len() / 2])
}

/// How one program did on one family.
#[derive(Default)]
struct Tally {
    tried: usize,
    times: Vec<f64>,
    /// Its time over ours, where both succeeded.
    ratios: Vec<f64>,
}

fn geometric_mean(values: &[f64]) -> f64 {
    (values.iter().map(|value| value.ln()).sum::<f64>() / values.len() as f64).exp()
}

fn print_summary(tallies: &BTreeMap<(&str, &str), Tally>) {
    println!("\nprogram  family         decided  mean ms  its time over ours: mean, least, most");
    for (
        (program, family),
        Tally {
            tried,
            times,
            ratios,
        },
    ) in tallies
    {
        let (least, most) = ratios
            .iter()
            .fold((f64::NAN, f64::NAN), |(lo, hi), &ratio| {
                (lo.min(ratio), hi.max(ratio))
            });
        let (mean, ratio) = (1000.0 * geometric_mean(times), geometric_mean(ratios));
        println!(
            "{program:8} {family:14} {:2} of {tried:2} {mean:8.0}  {ratio:.2}, {least:.2}, {most:.2}",
            times.len()
        );
    }
}

fn main() -> ExitCode {
    let arguments = std::env::args()
        .skip(1)
        .filter(|argument| !argument.starts_with("--"));
    let (programs, picks): (Vec<String>, _) =
        arguments.partition(|word| PROGRAMS.iter().any(|(name, _)| name == word));
    let is_picked = |problem: &Problem| {
        picks
            .iter()
            .any(|pick| [problem.name, problem.family].contains(&&pick[..]))
    };
    let (mut tallies, mut is_wrong) = (BTreeMap::<_, Tally>::new(), false);
    println!(
        "{:28}{}",
        "milliseconds",
        PROGRAMS.map(|(name, _)| format!("{name:>10}")).concat()
    );
    for problem in Problem::all()
        .iter()
        .filter(|problem| picks.is_empty() || is_picked(problem))
    {
        let outcomes = PROGRAMS.map(|(name, translate)| {
            let is_wanted = name == "certify"
                || programs.is_empty()
                || programs.iter().any(|wanted| wanted == name);
            translate(problem)
                .filter(|_| is_wanted)
                .map_or(Outcome::NotRun, |job| run(&job))
        });
        is_wrong |= matches!(&outcomes[0], Outcome::Failed(printed) if !printed.contains("\"verdict\": \"undecided\""));
        print!("{:28}", problem.name);
        for ((program, _), outcome) in PROGRAMS.iter().zip(&outcomes) {
            match outcome {
                Outcome::NotRun => print!("{:10}", ""),
                Outcome::Failed(_) => print!("{:>10}", "-"),
                Outcome::Seconds(time) => print!("{:10.1}", 1000.0 * time),
            }
            for family in [problem.family, "(all)"]
                .into_iter()
                .filter(|_| !matches!(outcome, Outcome::NotRun))
            {
                let tally = tallies.entry((*program, family)).or_default();
                tally.tried += 1;
                if let Outcome::Seconds(time) = *outcome {
                    tally.times.push(time);
                    tally
                        .ratios
                        .extend(if let Outcome::Seconds(ours) = outcomes[0] {
                            Some(time / ours)
                        } else {
                            None
                        });
                }
            }
        }
        println!();
    }
    print_summary(&tallies);
    if is_wrong {
        eprintln!("certify gave a wrong verdict, or none at all");
    }
    ExitCode::from(u8::from(is_wrong))
}
