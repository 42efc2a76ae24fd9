//! Reads rules, facts and queries.
