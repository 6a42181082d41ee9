//! `glisten manpages`: the `--help` of every command, for `man`.

use std::path::Path;

use clap::CommandFactory;
use clap_mangen::Man;

use super::Outcome;
use super::arguments::Arguments;
use crate::files::write_atomically_with;

pub(super) fn write(folder: &Path) -> Outcome {
    let mut glisten = Arguments::command().disable_help_subcommand(true);
    // This gives each command its full name and the global options.
    glisten.build();

    for command in std::iter::once(&glisten).chain(glisten.get_subcommands()) {
        let page = Man::new(command.clone()).source(concat!("glisten ", env!("CARGO_PKG_VERSION")));
        write_atomically_with(&folder.join(page.get_filename()), |file| page.render(file))?;
    }
    Ok(())
}
