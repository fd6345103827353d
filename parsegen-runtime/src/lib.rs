//! The drivers that generated parsers run on.
#![no_std]
