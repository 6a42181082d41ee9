//! The site's stock media: what to call each, and what to draw in its place.

use super::export::Channel;
use super::stand_ins::{Kind, Palette};

#[derive(Clone, Copy)]
pub(super) struct Stock {
    pub name: &'static str,
    pub kind: Kind,
}

/// An id that is unknown, or that belongs to another kind of input, gets a plain one of its kind.
pub(super) fn identify(channel: &Channel) -> Stock {
    if let Some(stock) = by_id(&channel.id)
        && channel_kind(stock.kind) == channel.kind
    {
        return stock;
    }

    let (name, kind) = match channel.kind.as_str() {
        "music" => ("music", Kind::Silence),
        "musicstream" => ("music_stream", Kind::Silence),
        "mic" => ("microphone", Kind::Silence),
        "webcam" => ("camera", Kind::Grey),
        "cubemap" => ("cubemap", cube(256, [0x404040, 0xc8d0d8])),
        "volume" => ("volume", Kind::Volume { has_color: true }),
        "texture" => ("picture", mottled(512, [0x303030, 0xc8c8c8], [8, 8])),
        _ => ("video", Kind::Grey),
    };
    Stock { name, kind }
}

/// What the site calls a channel that reads such a picture.
fn channel_kind(kind: Kind) -> &'static str {
    match kind {
        Kind::Cube { .. } => "cubemap",
        Kind::Volume { .. } => "volume",
        _ => "texture",
    }
}

/// Each has one id in the API, and another on the site.
fn by_id(id: &str) -> Option<Stock> {
    let (name, kind) = match id {
        "1" | "4dXGRn" => ("rock_tiles", mottled(512, [0x4a4238, 0xb8ab96], [8, 8])),
        "2" | "XsXGRn" => ("organic_1", mottled(1024, [0x3a2a1a, 0xb89868], [8, 8])),
        "3" | "4sXGRn" => ("rusty_metal", mottled(512, [0x40200f, 0xb08058], [6, 6])),
        "4" | "XdfGRn" => ("stars", Kind::Stars),
        "5" | "4dfGRn" => ("london", mottled(512, [0x28242a, 0xd8dce4], [4, 3])),
        "6" | "XsfGRn" => ("wood", mottled(1024, [0x5a3018, 0xb87c48], [2, 24])),
        "7" | "4sfGRn" => ("lichen", mottled(1024, [0x38382c, 0xb8b880], [12, 12])),
        "8" | "XdX3Rn" => ("abstract_1", mottled(1024, [0x383028, 0xb0a898], [8, 8])),
        "9" | "4dX3Rn" => ("abstract_2", mottled(512, [0x282830, 0xc0b8b0], [6, 6])),
        "10" | "XsX3Rn" => ("organic_2", mottled(1024, [0x482810, 0xd8a870], [6, 6])),
        "14" | "Xsf3Rn" => ("sprites", Kind::Sprites),
        "15" | "4sf3Rn" => ("grey_noise_small", Kind::GreyNoise { side: 64 }),
        "16" | "XdXGzn" => ("rgba_noise_small", Kind::RgbaNoise { side: 64 }),
        "17" | "4dXGzn" => ("grey_noise", Kind::GreyNoise { side: 256 }),
        "22" | "XsfGzn" => ("gallery", cube(512, [0x504438, 0xd0d8e8])),
        "23" | "4sfGzn" => ("gallery_blurred", cube(64, [0x504438, 0xd0d8e8])),
        "24" | "XdX3zn" => ("basilica", cube(256, [0x382418, 0xc09860])),
        "25" | "4dX3zn" => ("basilica_blurred", cube(64, [0x382418, 0xc09860])),
        "26" | "XsX3zn" => ("forest", cube(256, [0x2c3820, 0xb8d0d8])),
        "27" | "4sX3zn" => ("forest_blurred", cube(64, [0x2c3820, 0xb8d0d8])),
        "28" | "Xdf3zn" => ("bayer", Kind::Bayer),
        "30" | "Xsf3zn" => ("rgba_noise", Kind::RgbaNoise { side: 256 }),
        "39" | "4sfGRr" => ("grey_noise_3d", Kind::Volume { has_color: false }),
        "40" | "XdX3Rr" => ("rgba_noise_3d", Kind::Volume { has_color: true }),
        "45" | "4df3Rr" => ("organic_4", mottled(1024, [0x302820, 0xc8b8a0], [24, 24])),
        "46" | "Xsf3Rr" => ("organic_3", mottled(1024, [0x303038, 0xc0c0c0], [10, 10])),
        "47" | "4sf3Rr" => ("pebbles", mottled(512, [0x101010, 0xd8d8d8], [16, 16])),
        "48" | "XdXGzr" => ("abstract_3", mottled(1024, [0x403028, 0xc8b090], [16, 16])),
        "49" | "4dXGzr" => ("font", Kind::Font),
        "14854" | "XsBSR3" => ("blue_noise", Kind::BlueNoise),
        _ => return None,
    };
    Some(Stock { name, kind })
}

fn mottled(side: u32, palette: Palette, blotches: [u32; 2]) -> Kind {
    Kind::Mottled {
        side,
        palette,
        blotches,
    }
}

fn cube(side: u32, palette: Palette) -> Kind {
    Kind::Cube { side, palette }
}
