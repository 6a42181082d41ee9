//! Tells cargo what the binary embeds, and gives the Windows exe its icon.

const WINDOWS_ICON: &str = ".ci/package/icons/glisten.ico";

fn main() {
    // These are compiled into the binary, and cargo cannot see that by itself.
    for embedded in [
        "pipeline.ron",
        "passes",
        "assets/gallery",
        "assets/presets",
        "assets/starter",
        "src/web/player",
    ] {
        println!("cargo::rerun-if-changed={embedded}");
    }
    if std::env::var_os("CARGO_CFG_WINDOWS").is_some() {
        add_icon();
    }
}

/// The resource compiler comes with the C++ compiler. Without it, the exe has a plain icon.
fn add_icon() {
    println!("cargo::rerun-if-changed={WINDOWS_ICON}");
    let mut resources = winresource::WindowsResource::new();
    if let Err(error) = resources.set_icon(WINDOWS_ICON).compile_for("glisten") {
        println!("cargo::warning=glisten.exe will have no icon: {error}");
    }
}
