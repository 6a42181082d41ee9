//! Writes the files under `assets/` that are not text written by hand:
//! `cargo run --example generate-assets`. The same code always gives the same files.

mod blue_noise;
mod gallery;
mod models;

use std::path::Path;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let assets = Path::new(env!("CARGO_MANIFEST_DIR")).join("assets");
    blue_noise::table().save(assets.join("blue_noise.png"))?;
    for (name, model) in models::all() {
        std::fs::write(assets.join("presets/pool").join(name), model.to_string())?;
    }
    gallery::write(&assets)
}
