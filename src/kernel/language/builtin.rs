//! The functions of the language, by name.

/// Functions from one number to a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Elementary {
    Sqrt,
    Sin,
    Cos,
    Tan,
    Asin,
    Acos,
    Atan,
    Sinh,
    Cosh,
    Tanh,
    Exp,
    Log,
    Abs,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Builtin {
    Elementary(Elementary),
    Atan2,
    Min,
    Max,
    /// `C(angle)`.
    OnCircle,
    Norm,
    Dot,
    Sup,
    Inf,
    Root,
    Deriv,
    Cost,
    Time,
    Place,
    Optimum,
    Polygon,
}

/// No file may define a function of these names. A name added here would break the files that do.
const RESERVED: [(&str, Builtin); 24] = [
    ("sqrt", Builtin::Elementary(Elementary::Sqrt)),
    ("sin", Builtin::Elementary(Elementary::Sin)),
    ("cos", Builtin::Elementary(Elementary::Cos)),
    ("tan", Builtin::Elementary(Elementary::Tan)),
    ("asin", Builtin::Elementary(Elementary::Asin)),
    ("acos", Builtin::Elementary(Elementary::Acos)),
    ("atan", Builtin::Elementary(Elementary::Atan)),
    ("exp", Builtin::Elementary(Elementary::Exp)),
    ("log", Builtin::Elementary(Elementary::Log)),
    ("abs", Builtin::Elementary(Elementary::Abs)),
    ("min", Builtin::Min),
    ("max", Builtin::Max),
    ("C", Builtin::OnCircle),
    ("norm", Builtin::Norm),
    ("dot", Builtin::Dot),
    ("sup", Builtin::Sup),
    ("inf", Builtin::Inf),
    ("root", Builtin::Root),
    ("deriv", Builtin::Deriv),
    ("cost", Builtin::Cost),
    ("time", Builtin::Time),
    ("place", Builtin::Place),
    ("optimum", Builtin::Optimum),
    ("polygon", Builtin::Polygon),
];

/// A file that defines a function of one of these names has its own, throughout. New functions go
/// here.
const REDEFINABLE: [(&str, Builtin); 9] = [
    ("ln", Builtin::Elementary(Elementary::Log)),
    ("arcsin", Builtin::Elementary(Elementary::Asin)),
    ("arccos", Builtin::Elementary(Elementary::Acos)),
    ("arctan", Builtin::Elementary(Elementary::Atan)),
    ("sinh", Builtin::Elementary(Elementary::Sinh)),
    ("cosh", Builtin::Elementary(Elementary::Cosh)),
    ("tanh", Builtin::Elementary(Elementary::Tanh)),
    ("atan2", Builtin::Atan2),
    ("arctan2", Builtin::Atan2),
];

impl Builtin {
    /// What the name means in a file that does not define it.
    pub(crate) fn named(name: &str) -> Option<Self> {
        RESERVED
            .iter()
            .chain(&REDEFINABLE)
            .find(|(known, _)| *known == name)
            .map(|&(_, builtin)| builtin)
    }

    pub(super) fn is_reserved(name: &str) -> bool {
        RESERVED.iter().any(|(known, _)| *known == name)
    }

    pub(crate) fn names<'a>() -> impl Iterator<Item = &'a str> {
        RESERVED.iter().chain(&REDEFINABLE).map(|&(name, _)| name)
    }

    /// Whether its second argument, and every third after that, is a variable that it binds.
    pub(crate) fn binds_variables(self) -> bool {
        matches!(self, Self::Sup | Self::Inf | Self::Root | Self::Deriv)
    }

    /// Whether its first argument is the name of a robot.
    pub(crate) fn names_a_robot(self) -> bool {
        matches!(self, Self::Cost | Self::Time | Self::Place)
    }
}

impl Elementary {
    /// The name of the inverse function, if the language has it.
    pub(super) fn inverse(self) -> Option<&'static str> {
        match self {
            Self::Sin => Some("asin"),
            Self::Cos => Some("acos"),
            Self::Tan => Some("atan"),
            Self::Exp => Some("log"),
            Self::Log => Some("exp"),
            _ => None,
        }
    }

    pub(crate) fn takes_an_angle(self) -> bool {
        matches!(self, Self::Sin | Self::Cos | Self::Tan)
    }
}
