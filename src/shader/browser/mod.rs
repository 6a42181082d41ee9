//! A module as WGSL text that a browser accepts.
//!
//! naga's writer does most of it. But browsers follow the specification to the letter, and refuse
//! some of what naga and drivers let pass. What can be said another way is rewritten here, and
//! [`obstacles`] names the rest.

mod layouts;
mod names;
mod obstacles;

use naga::Module;
use naga::back::wgsl::{WriterFlags, write_string};

use super::isolated;
use super::validate::validate;
pub(crate) use obstacles::{has_barrier, obstacles};

/// Drivers take derivatives anywhere, and shaders rely on it.
const PREAMBLE: &str = "diagnostic(off, derivative_uniformity);\n\n";
/// Its shortest decimal form is a little larger, which a browser refuses.
const LARGEST_FLOAT: &str = "0x1.fffffep+127f";

/// `Err` names what WGSL cannot say.
pub(crate) fn to_browser_wgsl(module: Module) -> Result<String, String> {
    isolated(move || write(module))?
}

fn write(mut module: Module) -> Result<String, String> {
    let info = validate(&module).map_err(|invalid| invalid.most_general_cause().to_owned())?;
    // After validating: it emits literals, which the writer accepts and the validator does not.
    names::name_values(&mut module);
    let text =
        write_string(&module, &info, WriterFlags::empty()).map_err(|error| error.to_string())?;
    let text = text.replace(&format!("{}f", f32::MAX), LARGEST_FLOAT);
    Ok(PREAMBLE.to_owned() + &layouts::with_member_sizes(&text, &module))
}
