//! The search itself, in doubles. It knows nothing of claim files, and nothing that it finds counts
//! until the kernel has accepted it. It has its own formulas for places and costs, because it needs
//! their gradients.
//!
//! A [`Family`](strategy::Family) gives the robots' moves for any values of some constants. A
//! [`Design`](design::Design) is one point of the search: those values, and a polyline of *hops*
//! for each freed stretch of a leaver's path. A [`Timeline`](timeline::Timeline) lays a design out
//! in time, with a gradient for each time and place. From it, [`visits`] finds who is first at each
//! point of the circle, and [`cost`] the worst exits.
//!
//! With the arcs fixed, the best path is a second-order cone programme: a hop from `Q` at the time
//! `t` to `Q'` at `t'` needs `|Q' - Q| <= t' - t`, and an exit `P` that is found at `t` needs
//! `|Q(t) - P| <= T - t`, where `T` is the cost. A [`step`] linearises all times and places, and
//! solves that programme with a penalty on the size of the change. A [`Descent`](descent::Descent)
//! keeps the step if the true cost falls. [`refine`] repeats this with more and more corners, and
//! [`thin`] then gives up a little cost for few corners and short decimals.
//!
//! A [`Structure`](structure::Structure) is a second kind of family: it says who searches which
//! arc, and its constants are the ends of the arcs. [`explore`] descends from many structures, and
//! from random edits of the best.

mod cone;
mod cost;
pub(crate) mod descent;
pub(crate) mod design;
mod dual;
pub(crate) mod explore;
pub(crate) mod held;
pub(crate) mod mutate;
mod refine;
mod step;
pub(crate) mod strategy;
pub(crate) mod structure;
mod thin;
mod timeline;
mod visits;

/// Angles, times and lengths closer than this are taken to be equal.
const EPSILON: f64 = 1e-9;
