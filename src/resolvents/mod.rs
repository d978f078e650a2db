//! Absolute resolvents: computed exactly, predicted by groups, and compared to find the group.

mod actions;
mod exact;
mod matrices;
mod method;
mod names;
mod request;

pub use exact::{MAX_RESOLVENT_DEGREE, ResolventKind};
pub use matrices::{ResolventFactor, group_matrix, partition_matrix};
pub(crate) use method::groups_by_resolvents;
pub use names::ReducibleLabel;
pub use request::{Resolvent, ResolventRequest};
