//! The wording and the place of each diagnostic. `TRYBUILD=overwrite` updates the snapshots.

#[test]
fn diagnostics() {
    trybuild::TestCases::new().compile_fail("tests/ui/*/*.rs");
}
