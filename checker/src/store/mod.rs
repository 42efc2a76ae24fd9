//! The kernel's containers. They hold terms, rows and values of variables,
//! and know nothing of the rules.

pub mod bindings;
pub mod facts;
pub mod hash;
pub mod relation;
pub mod terms;
