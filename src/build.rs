//! The presets are compiled into the binary, and cargo cannot see that by itself.

fn main() {
    for embedded in ["pipeline.ron", "passes", "assets"] {
        println!("cargo::rerun-if-changed={embedded}");
    }
}
