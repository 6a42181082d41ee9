//! Gathers the parts of a page, and writes them into `page.html`.

use super::html::{data_element, escape, hash_source, jpeg_address, with_plain_line_ends};
use super::program::{Program, deflate};
use super::script::player_script;
use super::still::Still;
use crate::files::Diagnostic;
use crate::gpu::Gpu;
use crate::plan::Plan;
use crate::preset::Metadata;
use crate::project::{BUNDLE_ELEMENT, Loader, PIPELINE_FILE, Project, Snapshot};

/// Most visitors see the still only for a moment.
const STILL_BYTES: usize = 36_000;

#[derive(Default)]
pub(crate) struct PageOptions {
    /// The instant to start at.
    pub start: Option<Snapshot>,
    /// What to show in place of the displayed picture.
    pub target: Option<String>,
}

pub(crate) struct Page {
    pub(super) title: String,
    pub(super) metadata: Metadata,
    program: Program,
    pub(super) still: Option<Still>,
    /// The zip of the project's bundle. Without it, the page holds no source file.
    pub bundle: Option<Vec<u8>>,
    pub(super) is_in_gallery: bool,
    /// What will not play, or was left out.
    pub warnings: Vec<Diagnostic>,
}

impl Page {
    /// `plan` is the loader's. With no `gpu` there is no still.
    pub fn of(
        loader: &mut Loader,
        plan: Plan,
        gpu: Option<Gpu>,
        options: &PageOptions,
    ) -> Result<Page, Vec<Diagnostic>> {
        let target = options.target.as_deref();
        let (program, warnings) = Program::of(loader, &plan, options.start, target)?;
        let metadata = plan.description.metadata.clone();
        let still = match gpu {
            Some(gpu) => Some(Still::draw(plan, gpu, options.start, target)?),
            None => None,
        };
        Ok(Page {
            title: title(&metadata, &loader.project),
            metadata,
            program,
            still,
            bundle: None,
            is_in_gallery: false,
            warnings,
        })
    }

    pub fn to_html(&self) -> String {
        let script = format!("\n{}", player_script());
        let style = format!("\n{}", with_plain_line_ends(include_str!("page.css")));
        let policy = format!(
            "default-src 'none'; script-src {}; style-src {}; img-src data:; base-uri 'none'; \
             form-action 'none'",
            hash_source(&script),
            hash_source(&style),
        );
        let text_of = |field: &Option<String>| escape(field.as_deref().unwrap_or(""));
        let hidden_unless = |is_shown: bool| if is_shown { "" } else { " hidden" };

        format!(
            include_str!("page.html"),
            policy = policy,
            title = escape(&self.title),
            byline = escape(&self.byline()),
            description = text_of(&self.metadata.description),
            credit = text_of(&self.metadata.credit),
            gallery_hidden = hidden_unless(self.is_in_gallery),
            sources_hidden = hidden_unless(self.bundle.is_some()),
            version = env!("CARGO_PKG_VERSION"),
            style = style,
            still = self.still_element(),
            script = script,
            data = self.data_elements(),
        )
    }

    /// Such as "Ada · MIT".
    pub(super) fn byline(&self) -> String {
        let parts = [&self.metadata.author, &self.metadata.license];
        let given = parts.into_iter().flatten().filter(|part| !part.is_empty());
        given.cloned().collect::<Vec<String>>().join(" · ")
    }

    fn still_element(&self) -> String {
        let Some(still) = &self.still else {
            return String::new();
        };
        let address = jpeg_address(&still.to_jpeg(STILL_BYTES));
        format!(r#"<img id="still" alt="" src="{address}">"#)
    }

    fn data_elements(&self) -> String {
        let json = serde_json::to_vec(&self.program).expect("a program is plain data");
        let mut elements = data_element("program", &deflate(&json));
        for (index, blob) in self.program.blobs.iter().enumerate() {
            elements += &data_element(&format!("blob-{index}"), blob);
        }
        if let Some(zip) = &self.bundle {
            elements += &data_element(BUNDLE_ELEMENT, zip);
        }
        elements
    }
}

fn title(metadata: &Metadata, project: &Project) -> String {
    let file = project.main_file();
    match &metadata.name {
        Some(name) if !name.trim().is_empty() => name.clone(),
        _ if file.file_name() == PIPELINE_FILE => "Untitled".to_owned(),
        _ => file.stem(),
    }
}
