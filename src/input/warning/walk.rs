//! Goes through the expressions of a file with the names that are in scope, and finds the slips
//! among names.

use super::degrees::{self, Role};
use super::dependence::{Dependence, FileEntry};
use super::{Slips, exponents};
use crate::kernel::language::{
    Builtin, ClaimSet, Expression, Head, Layout, Name, OwnNames, Sentence, Syntax, Text,
    WrittenMove,
};
use std::collections::{HashMap, HashSet};

/// The first character of a name as it is written, which tells `φ`, `ϕ` and `phi` apart.
type Spelling = Option<char>;

#[derive(Clone, Copy)]
struct WrittenConstant {
    entry: FileEntry,
    spelling: Spelling,
}

/// A parameter, or the variable of a search or a derivative.
struct BoundVariable {
    name: Name,
    spelling: Spelling,
    /// The constant of the same name.
    hides: Option<FileEntry>,
    /// The spelling of what the name meant before, if it meant anything.
    outer_spelling: Option<Spelling>,
}

/// An entry that is used where a variable hides a constant. It is a slip if the entry depends on
/// the constant.
struct Suspect {
    variable: Name,
    hidden: FileEntry,
    used: FileEntry,
    used_name: String,
}

pub(super) struct Walk<'a> {
    source: &'a str,
    claim_set: &'a ClaimSet,
    own_names: OwnNames,
    /// The names of `[let]` so far.
    constants: HashMap<String, WrittenConstant>,
    functions: HashMap<String, FileEntry>,
    robots: FileEntry,
    dependence: Dependence,
    /// The entry at hand, and its text.
    entry: FileEntry,
    text: Text,
    /// The innermost last.
    variables: Vec<BoundVariable>,
    suspects: Vec<Suspect>,
    suspected: HashSet<(FileEntry, FileEntry, usize)>,
    slips: Slips,
}

/// Entries. What does not parse is passed over: the reader has refused it, or does not read it.
impl<'a> Walk<'a> {
    pub(super) fn new(source: &'a str, claim_set: &'a ClaimSet) -> Self {
        let mut dependence = Dependence::default();
        let (robots, entry) = (dependence.new_entry(), dependence.new_entry());
        Self {
            source,
            claim_set,
            own_names: OwnNames::default(),
            constants: HashMap::from([(
                "cost".into(),
                WrittenConstant {
                    entry: robots,
                    spelling: Some('c'),
                },
            )]),
            functions: HashMap::new(),
            robots,
            dependence,
            entry,
            text: Text::default(),
            variables: Vec::new(),
            suspects: Vec::new(),
            suspected: HashSet::new(),
            slips: Slips::default(),
        }
    }

    pub(super) fn file(mut self, layout: &Layout) -> Slips {
        self.own_names = OwnNames::of(layout);
        for (key, body) in &layout.definitions {
            self.definition(key, body);
        }
        self.entry = self.robots;
        let legs = self
            .claim_set
            .strategy
            .robots
            .iter()
            .flat_map(|robot| &robot.legs);
        for (text, leg) in layout.robots.iter().flat_map(|(_, moves)| moves).zip(legs) {
            self.step(text);
            if leg
                .arc_target
                .is_some_and(|target| target.point == leg.from)
            {
                let cause = "the robot is at this point already, so it stays; for a full turn \
                             write the length, 2*pi";
                self.slips.add(text.at, cause.into());
            }
        }
        self.entry = self.dependence.new_entry();
        for claim in layout.claims.iter().filter(|claim| claim.argued.is_none()) {
            self.claim(&claim.that);
            claim.by.iter().for_each(|by| self.whole_text(by));
        }
        self.finish()
    }

    pub(super) fn lone_expression(mut self, text: &Text) -> Slips {
        self.whole_text(text);
        self.finish()
    }

    fn definition(&mut self, key: &Text, body: &Text) {
        self.entry = self.dependence.new_entry();
        self.begin(key);
        match Head::parse(key) {
            Ok(Head::Function { name, parameters }) => {
                parameters
                    .into_iter()
                    .for_each(|parameter| self.bind(parameter));
                self.whole_text(body);
                self.variables.clear();
                self.functions.insert(name.text, self.entry);
            }
            Ok(Head::Constants(names)) => {
                let spellings: Vec<Spelling> =
                    names.iter().map(|name| self.spelling_at(name.at)).collect();
                self.whole_text(body);
                for (name, spelling) in names.into_iter().zip(spellings) {
                    // Each unknown of a system depends on the equations, but not on the other
                    // unknowns.
                    let entry = self.dependence.new_entry();
                    self.dependence.note_use(entry, self.entry);
                    self.constants
                        .insert(name.text, WrittenConstant { entry, spelling });
                }
            }
            Err(_) => {}
        }
    }

    fn step(&mut self, text: &Text) {
        self.begin(text);
        let Ok(step) = WrittenMove::parse(text, &self.own_names) else {
            return;
        };
        if let WrittenMove::Search { length, .. } = &step {
            self.angle(length, Role::OnCircle);
        }
        step.expressions()
            .into_iter()
            .for_each(|expression| self.expression(expression));
    }

    fn claim(&mut self, text: &Text) {
        self.begin(text);
        match Sentence::parse(text) {
            Ok(Sentence::Inequalities { sides, .. }) => {
                sides.iter().for_each(|side| self.expression(side))
            }
            // The other side can only be a number.
            Ok(Sentence::Printed { value, .. }) => self.expression(&value),
            Err(_) => {}
        }
    }

    fn whole_text(&mut self, text: &Text) {
        // An unquoted number of TOML is nothing else.
        let is_unquoted =
            self.source
                .split_at_checked(text.at)
                .is_some_and(|(before, from_here)| {
                    before.trim_end_matches([' ', '\t']).ends_with('=')
                        && !from_here.starts_with(['"', '\''])
                });
        self.begin(text);
        if let Some(expression) = Expression::parse(text).ok().filter(|_| !is_unquoted) {
            self.expression(&expression);
        }
    }

    fn begin(&mut self, text: &Text) {
        self.text = text.clone();
        for at in exponents::splits(text) {
            self.slips.add(at, exponents::SPLIT.into());
        }
    }

    fn finish(mut self) -> Slips {
        for Suspect {
            variable: Name { at, text: name },
            hidden,
            used,
            used_name,
        } in self.suspects
        {
            if self.dependence.depends(used, hidden) {
                let cause = format!(
                    "this `{name}` hides the constant `{name}`, but `{used_name}` is made from \
                     the constant and does not vary with it; make `{used_name}` a function of \
                     `{name}`, or give the variable another name"
                );
                self.slips.add(at, cause);
            }
        }
        self.slips
    }
}

/// Expressions.
impl Walk<'_> {
    fn expression(&mut self, expression: &Expression) {
        match &expression.syntax {
            Syntax::Number(literal) => {
                if let Some(cause) = exponents::as_product(literal, |name| self.is_defined(name)) {
                    self.slips.add(expression.at, cause);
                }
            }
            Syntax::Name(name) => self.name(expression.at, name),
            Syntax::Call(name, arguments) => self.call(name, arguments),
            _ => expression
                .parts()
                .into_iter()
                .for_each(|part| self.expression(part)),
        }
    }

    fn call(&mut self, name: &str, mut arguments: &[Expression]) {
        match self.own_names.builtin(name) {
            Some(Builtin::Sup | Builtin::Inf | Builtin::Root) => {
                return self.search(name, arguments);
            }
            Some(Builtin::Deriv) => return self.derivative(arguments),
            Some(Builtin::OnCircle) => self.angle(&arguments[0], Role::OnCircle),
            Some(Builtin::Elementary(function)) if function.takes_an_angle() => {
                self.angle(&arguments[0], Role::Argument)
            }
            Some(builtin) if builtin.names_a_robot() => {
                self.note_use(self.robots, &format!("{name}(...)"));
                arguments = &arguments[1..];
            }
            Some(_) => {}
            None => self
                .functions
                .get(name)
                .copied()
                .into_iter()
                .for_each(|entry| self.note_use(entry, name)),
        }
        arguments
            .iter()
            .for_each(|argument| self.expression(argument));
    }

    fn angle(&mut self, angle: &Expression, role: Role) {
        if let Some(cause) = degrees::check(angle, role, self.claim_set) {
            self.slips.add(angle.at, cause);
        }
    }

    /// A `sup` directly inside a `sup` is one search with it, and likewise `inf`.
    fn search(&mut self, form: &str, mut arguments: &[Expression]) {
        let outer_variables = self.variables.len();
        loop {
            for range in arguments[1..].chunks(3) {
                range[1..].iter().for_each(|end| self.expression(end));
                let Ok(name) = range[0].to_name() else {
                    continue;
                };
                if self.variables[outer_variables..]
                    .iter()
                    .any(|earlier| earlier.name.text == name.text)
                {
                    self.slips.add(name.at, bound_twice(&name.text));
                }
                self.bind(name);
            }
            match arguments[0].arguments_of(form) {
                Some(inner) if form != "root" => arguments = inner,
                _ => break,
            }
        }
        self.expression(&arguments[0]);
        self.variables.truncate(outer_variables);
    }

    /// Without a place, the variable is one that is bound already.
    fn derivative(&mut self, arguments: &[Expression]) {
        let outer_variables = self.variables.len();
        if let [_, variable, place] = arguments {
            self.expression(place);
            variable
                .to_name()
                .into_iter()
                .for_each(|name| self.bind(name));
        }
        self.expression(&arguments[0]);
        self.variables.truncate(outer_variables);
    }
}

/// Names.
impl Walk<'_> {
    fn spelling_at(&self, at: usize) -> Spelling {
        self.text
            .value
            .get(at.checked_sub(self.text.at)?..)?
            .chars()
            .next()
    }

    fn variable(&self, name: &str) -> Option<&BoundVariable> {
        self.variables
            .iter()
            .rfind(|variable| variable.name.text == name)
    }

    fn is_defined(&self, name: &str) -> bool {
        self.variable(name).is_some()
            || self.constants.contains_key(name)
            || self.functions.contains_key(name)
    }

    fn bind(&mut self, name: Name) {
        let constant = self.constants.get(&name.text);
        let outer_variable = self.variable(&name.text).map(|outer| outer.spelling);
        self.variables.push(BoundVariable {
            spelling: self.spelling_at(name.at),
            hides: constant.map(|constant| constant.entry),
            outer_spelling: outer_variable.or(constant.map(|constant| constant.spelling)),
            name,
        });
    }

    fn name(&mut self, at: usize, name: &str) {
        if let Some(variable) = self.variable(name) {
            if variable.may_be_confused(self.spelling_at(at)) {
                self.slips.add(variable.name.at, spelt_twice(name));
            }
        } else if let Some(constant) = self.constants.get(name) {
            self.note_use(constant.entry, name);
        }
    }

    fn note_use(&mut self, used: FileEntry, used_name: &str) {
        self.dependence.note_use(self.entry, used);
        for BoundVariable { name, hides, .. } in &self.variables {
            if let Some(hidden) =
                hides.filter(|&hidden| self.suspected.insert((used, hidden, name.at)))
            {
                self.suspects.push(Suspect {
                    variable: name.clone(),
                    hidden,
                    used,
                    used_name: used_name.into(),
                });
            }
        }
    }
}

impl BoundVariable {
    /// Whether a use in this spelling may be meant for what the variable hides.
    fn may_be_confused(&self, used: Spelling) -> bool {
        let is_greek = |spelling: Spelling| spelling.is_some_and(|first| !first.is_ascii());
        let Some(outer) = self.outer_spelling else {
            return false;
        };
        used != self.spelling && (used == outer || (is_greek(used) && is_greek(self.spelling)))
    }
}

fn bound_twice(name: &str) -> String {
    format!(
        "`{name}` is bound twice in one search, however it is spelt, and the body sees only this \
         one; rename one"
    )
}

fn spelt_twice(name: &str) -> String {
    format!(
        "all spellings of `{name}` are one name, so the body has this variable for the outer \
         `{name}` too; rename one"
    )
}
