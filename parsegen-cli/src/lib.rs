//! The inside of the `parsegen` command, as a library for its tests, fuzz targets and benchmarks.
//!
//! This library is internal: its API changes in any release.

#![doc(hidden)]
#![forbid(unsafe_code)]
#![allow(missing_docs, reason = "an internal crate: fields are documented where names do not do")]

pub mod read;
