//! The system's fonts, for characters that the built-in ones lack.
//!
//! egui asks once for each such character. Until it does, no font is listed or read.

use std::sync::{Mutex, PoisonError};

use ab_glyph::{Font, FontRef};
use egui::{FallbackRequest, FontData, FontInsert, FontProvider};
use fontdb::{Database, FaceInfo, ID, Stretch, Style, Weight};

pub(super) struct SystemFonts {
    find_fonts: Box<dyn Fn(&mut Database) + Send + Sync>,
    catalogue: Mutex<Option<Catalogue>>,
}

impl SystemFonts {
    pub fn new() -> SystemFonts {
        SystemFonts {
            find_fonts: Box::new(Database::load_system_fonts),
            catalogue: Mutex::new(None),
        }
    }

    fn list(&self) -> Catalogue {
        let mut database = Database::new();
        (self.find_fonts)(&mut database);

        // This one of macOS has a placeholder for every character.
        let is_real = |face: &&FaceInfo| !face.post_script_name.contains("LastResort");
        let mut faces: Vec<&FaceInfo> = database.faces().filter(is_real).collect();
        faces.sort_by_key(|face| (unlikeness(face), &face.post_script_name));
        Catalogue {
            order: faces.iter().map(|face| face.id).collect(),
            database,
        }
    }
}

impl FontProvider for SystemFonts {
    fn font_for(&self, request: &FallbackRequest<'_>) -> Option<FontInsert> {
        let character = request.cluster.chars().next()?;
        let mut catalogue = self
            .catalogue
            .lock()
            .unwrap_or_else(PoisonError::into_inner);
        let catalogue = catalogue.get_or_insert_with(|| self.list());
        catalogue.font_with(character)
    }
}

struct Catalogue {
    database: Database,
    /// The most like the built-in font first.
    order: Vec<ID>,
}

impl Catalogue {
    fn font_with(&mut self, character: char) -> Option<FontInsert> {
        for &id in &self.order {
            // SAFETY: the file is mapped, so that only the pages in use are read. Installers replace a
            // font's file and do not write into it, which every program that draws text relies on.
            let Some((bytes, index)) = (unsafe { self.database.make_shared_face_data(id) }) else {
                continue;
            };
            let data = FontData::from_blob(bytes, index);
            if can_draw(&data, character) {
                return Some(FontInsert::new(&format!("system {id}"), data, Vec::new()));
            }
        }
        None
    }
}

/// The least for an upright sans-serif of the usual weight and width.
fn unlikeness(face: &FaceInfo) -> (bool, u16, bool, bool) {
    let says_sans = ["Sans", "UI", "Gothic", "Hei"]
        .into_iter()
        .any(|word| face.post_script_name.contains(word));
    (
        face.style != Style::Normal,
        face.weight.0.abs_diff(Weight::NORMAL.0),
        face.stretch != Stretch::Normal,
        !says_sans,
    )
}

/// A glyph that is only a bitmap would come out blank.
fn can_draw(data: &FontData, character: char) -> bool {
    let Ok(font) = FontRef::try_from_slice_and_index(data.bytes(), data.index) else {
        return false;
    };
    let glyph = font.glyph_id(character);
    glyph.0 != 0 && (character.is_whitespace() || font.outline(glyph).is_some())
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;
    use std::sync::atomic::{AtomicU32, Ordering};

    use egui::FontId;

    use super::*;

    /// The editor's font stands in for the system's: it has Georgian, and the panels' font does not.
    #[test]
    fn fonts_are_listed_once_and_only_for_a_character_that_needs_them() {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("a.ttf"), "no font").unwrap();
        let hack = epaint_default_fonts::HACK_REGULAR;
        std::fs::write(folder.path().join("b.ttf"), hack).unwrap();

        let listings = Arc::new(AtomicU32::new(0));
        let counter = listings.clone();
        let fonts = SystemFonts {
            find_fonts: Box::new(move |database| {
                counter.fetch_add(1, Ordering::Relaxed);
                database.load_fonts_dir(folder.path());
            }),
            catalogue: Mutex::new(None),
        };
        let context = egui::Context::default();
        context.add_font_provider(Arc::new(fonts));

        let mut output = context.run_ui(Default::default(), |ui| {
            let can_show = |text: &str| {
                ui.fonts_mut(|fonts| fonts.has_glyphs(&FontId::proportional(13.0), text))
            };
            assert!(can_show("Marée… 2× Ωж"));
            assert_eq!(listings.load(Ordering::Relaxed), 0);

            assert!(can_show("ზღვა"));
            assert!(!can_show("海"));
            assert_eq!(listings.load(Ordering::Relaxed), 1);
        });
        output.textures_delta.clear();
    }
}
