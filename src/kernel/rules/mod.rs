//! The rules: the theorems that the kernel applies. `docs/rules.md` proves each, with the same
//! names.
//!
//! A rule remembers nothing and gives no verdict. It takes what must be shown, and perhaps hints,
//! and gives either what it has shown or a [`Stop`](crate::kernel::enclosure::Stop).
//!
//! Two rules work on functions on the unit cube: [`maximum`] encloses a supremum, and [`root`]
//! counts roots. Both follow a [`cover`], which cuts the cube into boxes and names a step for each.
//! A step applies a smaller rule to its box: a Taylor form, a [`taylor_model`], an equality case
//! ([`tie`]), Krawczyk's test or a [`contraction`]. [`domain`] shows instead that the function is
//! undefined somewhere.
//!
//! [`cost`], [`curve`] and [`perimeter`] reduce their questions to suprema and roots, wholly or in
//! part, and ask for those through [`cube::Searches`]. [`insertion`] and [`polygon`] prove lower
//! bounds on the optimum by case analysis, in integer arithmetic of their own.

pub(crate) mod contraction;
pub(crate) mod cost;
pub(crate) mod cover;
pub(crate) mod cube;
pub(crate) mod curve;
pub(crate) mod domain;
pub(crate) mod insertion;
pub(crate) mod maximum;
pub(crate) mod perimeter;
pub(crate) mod polygon;
pub(crate) mod root;
pub(crate) mod taylor_model;
pub(crate) mod tie;
