//! A compiled shader as WGSL text, for `import --wgsl`.

use naga::Module;
use naga::back::wgsl::{WriterFlags, write_string};

use super::temporaries::inline_temporaries;
use crate::shader::ir::functions_mut;
use crate::shader::lexer::code_tokens;
use crate::shader::param::GATHERED_PARAMS;
use crate::shader::reflect::Interface;
use crate::shader::validate::validate;
use crate::shader::{Control, Param, Shader, isolated};

/// `Err` names what WGSL cannot say.
pub(crate) fn to_wgsl(shader: &Shader) -> Result<String, String> {
    let bound = bound_names(&shader.interface);
    let written = isolated(|| write_module(&shader.module, &bound))??;

    let start_of_params = format!("struct {GATHERED_PARAMS}");
    let mut in_params = false;
    let mut text = String::new();
    for line in inline_temporaries(&written) {
        // Resources are bound by name, so their numbers are only noise.
        if line.starts_with("@group(") {
            continue;
        }
        let line = with_names_restored(&line, &bound);

        if line.starts_with(&start_of_params) {
            in_params = true;
        } else if line == "}" {
            in_params = false;
        }
        if in_params && let Some(param) = declared_param(&line, &shader.interface.params) {
            text += &format!("    /// {}\n", doc_comment(param));
        }

        text += &line;
        text.push('\n');
    }
    Ok(text)
}

/// The names by which a pipeline file knows the shader's resources and parameters.
fn bound_names(interface: &Interface) -> Vec<&str> {
    let variables = interface.variables.iter().map(String::as_str);
    let params = interface.params.iter().map(|param| param.name.as_str());
    variables.chain(params).collect()
}

fn write_module(module: &Module, bound: &[&str]) -> Result<String, String> {
    let mut module = module.clone();
    free_bound_names(&mut module, bound);
    let info = validate(&module).map_err(|invalid| invalid.most_general_cause().to_owned())?;
    write_string(&module, &info, WriterFlags::empty()).map_err(|error| error.to_string())
}

/// Resources bind by name, so anything else of the same name gives way, or naga would number the resource.
fn free_bound_names(module: &mut Module, bound: &[&str]) {
    for (_, global) in module.global_variables.iter_mut() {
        if global.binding.is_none() {
            give_way(&mut global.name, bound);
        }
    }
    for function in functions_mut(module) {
        give_way(&mut function.name, bound);
        for argument in &mut function.arguments {
            give_way(&mut argument.name, bound);
        }
        for (_, local) in function.local_variables.iter_mut() {
            give_way(&mut local.name, bound);
        }
    }
}

fn give_way(name: &mut Option<String>, bound: &[&str]) {
    if let Some(name) = name
        && bound.contains(&name.as_str())
    {
        name.push_str("_own");
    }
}

/// naga ends a name that ends in a digit with `_`, which would no longer bind.
fn with_names_restored(line: &str, bound: &[&str]) -> String {
    let mut restored = String::new();
    let mut copied = 0;
    for token in code_tokens(line) {
        if let Some(name) = token.text.strip_suffix('_')
            && bound.contains(&name)
        {
            restored += &line[copied..token.start];
            restored += name;
            copied = token.range().end;
        }
    }
    restored + &line[copied..]
}

/// The parameter that a line of a struct declares.
fn declared_param<'a>(line: &str, params: &'a [Param]) -> Option<&'a Param> {
    let (name, _) = line.trim_start().split_once(':')?;
    params.iter().find(|param| param.name == name)
}

/// The description and annotations that give the same parameter when they are read again.
fn doc_comment(param: &Param) -> String {
    let mut parts = Vec::new();
    if !param.description.is_empty() {
        parts.push(param.description.clone());
    }
    match &param.control {
        Control::Number => {}
        Control::Color => parts.push("@color".into()),
        Control::Toggle => parts.push("@toggle".into()),
        Control::Choice(names) => parts.push(format!("@choices({})", names.join(", "))),
    }
    if let Some([least, most]) = param.range {
        parts.push(format!("@range({least}, {most})"));
        if param.logarithmic {
            parts.push("@log".into());
        }
    }
    parts.push(format!("@default({})", param.written(param.default)));
    parts.join(" ")
}
