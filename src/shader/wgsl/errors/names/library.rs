//! Names that the built-in library declares.

use crate::files::builtin;
use crate::shader::wgsl::errors::mistake::Mistake;

const LIBRARY_FOLDER: &str = "passes/lib";

pub(super) fn missing_include(name: &str, unknown: Mistake) -> Option<Mistake> {
    let line = include_for(name)?;
    let mistake = unknown.help("it is in the library");
    Some(
        mistake
            .mend(format!("add `{line}`"), Vec::new())
            .including(&line),
    )
}

fn include_for(name: &str) -> Option<String> {
    let forms = [
        format!("\nfn {name}("),
        format!("\nconst {name} "),
        format!("\nstruct {name} "),
    ];
    for file in builtin::list(LIBRARY_FOLDER) {
        let bytes = builtin::read(&format!("{LIBRARY_FOLDER}/{file}")).unwrap_or_default();
        let text = String::from_utf8_lossy(bytes);
        if forms.iter().any(|form| text.contains(form)) {
            return Some(format!("#include <{}>", file.trim_end_matches(".wgsl")));
        }
    }
    None
}
