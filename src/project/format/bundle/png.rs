//! Finds the bundle inside a PNG.

use super::Refusal;

/// A private, optional PNG chunk, which viewers pass over.
pub(crate) const PRESET_CHUNK: [u8; 4] = *b"glSt";
const SIGNATURE: &[u8] = b"\x89PNG\r\n\x1a\n";
const CHECKSUM_BYTES: usize = 4;

pub(super) fn is_png(bytes: &[u8]) -> bool {
    bytes.starts_with(SIGNATURE)
}

pub(super) fn zip_inside(png: &[u8]) -> Result<&[u8], Refusal> {
    const ASK_FOR_ORIGINAL: &str = "only a glisten screenshot or `render --embed` holds one, \
        and editors and websites often strip it: ask for the original file";
    find_preset_chunk(png)
        .ok_or_else(|| Refusal::new("this picture has no preset inside", ASK_FOR_ORIGINAL))
}

/// Each chunk is a length, a name, the data and a checksum. The zip has checksums of its own.
fn find_preset_chunk(png: &[u8]) -> Option<&[u8]> {
    let mut chunks = png.strip_prefix(SIGNATURE)?;
    loop {
        let (length, rest) = chunks.split_first_chunk::<4>()?;
        let (name, rest) = rest.split_first_chunk::<4>()?;
        let (data, rest) = rest.split_at_checked(u32::from_be_bytes(*length) as usize)?;
        if *name == PRESET_CHUNK {
            return Some(data);
        }
        chunks = rest.get(CHECKSUM_BYTES..)?;
    }
}
