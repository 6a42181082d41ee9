//! A compiled shader as WGSL text, for `import --wgsl`.

use naga::back::wgsl::{WriterFlags, write_string};

use super::compile::{Shader, validate};
use super::ir::functions_mut;
use super::lexer::code_tokens;
use super::temporaries::inline_temporaries;
use super::{Control, Param};

/// `Err` names what WGSL cannot say.
pub(crate) fn to_wgsl(shader: &Shader) -> Result<String, String> {
    let interface = &shader.interface;
    let bound: Vec<&str> = interface
        .variables
        .iter()
        .chain(interface.params.iter().map(|param| &param.name))
        .map(String::as_str)
        .collect();
    let written = super::isolated(|| {
        let module = with_names_freed(&shader.module, &bound);
        let info = validate(&module).map_err(|error| error.to_string())?;
        write_string(&module, &info, WriterFlags::empty()).map_err(|error| error.to_string())
    })??;
    let mut text = String::new();
    let mut in_params = false;
    // Resources are bound by name, so their numbers are only noise.
    for line in inline_temporaries(&written)
        .iter()
        .filter(|line| !line.starts_with("@group("))
    {
        let line = with_names_restored(line, &bound);
        in_params = line.starts_with("struct glisten_Params") || (in_params && line != "}");
        let param = interface
            .params
            .iter()
            .find(|param| in_params && line.trim_start().starts_with(&format!("{}:", param.name)));
        text.extend(param.map(annotation).into_iter().chain([line, "\n".into()]));
    }
    Ok(text)
}

/// Resources bind by name, so anything else of the same name gives way, or naga would number the resource.
fn with_names_freed(module: &naga::Module, bound: &[&str]) -> naga::Module {
    let free = |name: &mut Option<String>| {
        name.iter_mut()
            .filter(|name| bound.contains(&name.as_str()))
            .for_each(|name| name.push_str("_own"));
    };
    let mut module = module.clone();
    let privates = module
        .global_variables
        .iter_mut()
        .filter(|(_, global)| global.binding.is_none());
    privates.for_each(|(_, global)| free(&mut global.name));
    for function in functions_mut(&mut module) {
        free(&mut function.name);
        function
            .arguments
            .iter_mut()
            .for_each(|argument| free(&mut argument.name));
        function
            .local_variables
            .iter_mut()
            .for_each(|(_, local)| free(&mut local.name));
    }
    module
}

/// naga ends a name that ends in a digit with `_`, which would no longer bind.
fn with_names_restored(line: &str, bound: &[&str]) -> String {
    let mut restored = line.to_owned();
    let renamed: Vec<_> = code_tokens(line)
        .filter(|token| {
            token
                .text
                .strip_suffix('_')
                .is_some_and(|name| bound.contains(&name))
        })
        .collect();
    renamed
        .iter()
        .rev()
        .for_each(|token| _ = restored.remove(token.range().end - 1));
    restored
}

fn annotation(param: &Param) -> String {
    let control = match &param.control {
        Control::Number => String::new(),
        Control::Color => "@color ".into(),
        Control::Toggle => "@toggle ".into(),
        Control::Choice(names) => format!("@choices({}) ", names.join(", ")),
    };
    let range = param
        .range
        .map(|[low, high]| {
            format!(
                "@range({low}, {high}) {}",
                if param.logarithmic { "@log " } else { "" }
            )
        })
        .unwrap_or_default();
    format!(
        "    /// {}\n",
        format!(
            "{} {control}{range}@default({})",
            param.description,
            param.written(param.default)
        )
        .trim_start()
    )
}
