//! Graphs for Graphviz. All files go in one graph, each in a cluster of its own.

mod blocks;
mod calls;
mod control_flow;
mod dot;

pub(crate) use calls::write as write_calls;
pub(crate) use control_flow::write as write_control_flow;
