//! Verified numerics for evacuation bounds on the unit disk.
