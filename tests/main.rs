//! Tests on the real driver and the real binary. They are one crate, which links faster than many.

mod presets;
mod support;
