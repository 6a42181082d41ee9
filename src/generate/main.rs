//! Writes the files under `assets/` that are not text written by hand:
//! `cargo run --example generate-assets`. The same code always gives the same files.
//!
//! There are four kinds: a blue-noise table, the pool's toys, each a [`model::Model`], the icon, and the
//! gallery's stills. They are made by code so that the project owns every asset and can change it, and
//! they are committed so that a build needs no GPU.
//!
//! This is a separate program. None of it is in glisten's binary, and no build runs it.

mod blue_noise;
mod gallery;
mod icon;
mod model;
mod toys;

use std::path::Path;

const WINDOW_ICON_SIZE: u32 = 256;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let repository = Path::new(env!("CARGO_MANIFEST_DIR"));
    let assets = repository.join("assets");

    blue_noise::table().save(assets.join("blue_noise.png"))?;
    for (name, model) in toys::all() {
        std::fs::write(assets.join("presets/pool").join(name), model.to_string())?;
    }

    icon::draw(WINDOW_ICON_SIZE).save(assets.join("icon.png"))?;
    let icons = repository.join(".ci/package/icons");
    for size in icon::SIZES {
        icon::draw(size).save(icons.join(format!("{size}.png")))?;
    }
    std::fs::write(icons.join("glisten.ico"), icon::for_windows()?)?;

    gallery::write(&assets)
}
