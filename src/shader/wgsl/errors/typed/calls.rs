//! Calls, of the user's functions and of anything else.

use super::{builtins, constructors, converting, mismatch, textures};
use crate::shader::wgsl::errors::code::{Tokens, one};
use crate::shader::wgsl::errors::expression::Call;
use crate::shader::wgsl::errors::mistake::{Mistake, counted, quoted};
use crate::shader::wgsl::errors::names::member_list;
use crate::shader::wgsl::errors::scope;
use crate::shader::wgsl::errors::search::{Failure, Site};
use crate::shader::wgsl::errors::types::{Type, Value};

/// What a call must give at one position.
pub(super) struct Parameter {
    pub name: String,
    pub ty: Type,
}

pub(super) fn explain(site: &Site<'_>, call: &Call, failure: &Failure) -> Option<Mistake> {
    let code = site.code;
    let name = code.at(call.callee.start);
    if let Some(declared) = scope::declaration(code, site.item, call.callee.start) {
        let mistake = code.mistake(
            &call.callee,
            format!("`{name}` is a variable here, so it cannot be called"),
        );
        let mistake = mistake.note(code.bytes(&one(declared)), "it is declared here");
        return Some(
            mistake.help("rename the variable if it hides a function; to multiply, write `*`"),
        );
    }
    if failure.said.starts_with("entry point") {
        return None;
    }
    let arguments = site.values(&call.arguments)?;
    let Some(item) = site.global(name) else {
        return textures::explain(site, call, &arguments)
            .or_else(|| constructors::explain(site, call, &arguments))
            .or_else(|| builtins::explain(site, call, &arguments));
    };

    let declared = match &item.header {
        Some(header) => header.parameters.clone(),
        None if code.at(item.tokens.start) == "struct" => member_list(site, name),
        None => return constructors::explain(site, call, &arguments),
    };
    let parameters: Vec<Parameter> = declared
        .iter()
        .map(|tokens| parameter(site, tokens))
        .collect();
    if let Some(mistake) = check(site, call, &arguments, &parameters) {
        return Some(mistake.note(code.bytes(&one(item.name?)), "it is declared here"));
    }

    let header = item
        .header
        .as_ref()
        .filter(|_| failure.said.starts_with("function does not return"))?;
    let mistake = code.mistake(&call.tokens, format!("`{name}` returns nothing"));
    Some(mistake.help(format!(
        "call it as a statement, or give it a result, as in `fn {} -> f32`",
        header.signature(code)
    )))
}

/// From `name: type`.
fn parameter(site: &Site<'_>, tokens: &Tokens) -> Parameter {
    let name = site.code.skip_attributes(tokens.start);
    Parameter {
        name: site.code.at(name).to_owned(),
        ty: site.type_named(&(name + 2..tokens.end)),
    }
}

pub(super) fn check(
    site: &Site<'_>,
    call: &Call,
    arguments: &[Value],
    parameters: &[Parameter],
) -> Option<Mistake> {
    let code = site.code;
    let callee = code.source(&call.callee);
    if arguments.len() != parameters.len() {
        let list: Vec<String> = parameters
            .iter()
            .map(|parameter| format!("{}: {}", parameter.name, parameter.ty))
            .collect();
        return Some(wrong_count(site, call, parameters.len(), &list.join(", ")));
    }

    // Pointers are spelt in several ways, so only whether something is one is compared.
    let is_pointer = |ty: &Type| ty.to_string().starts_with("ptr<");
    let mut misfits = Vec::new();
    for (argument, parameter) in arguments.iter().zip(parameters) {
        if !(argument.ty.fits(&parameter.ty)
            || is_pointer(&argument.ty) && is_pointer(&parameter.ty))
        {
            misfits.push((argument, parameter));
        }
    }

    let &(argument, parameter) = misfits.first()?;
    let demand = format!("`{callee}` takes `{}` as", parameter.name);
    let message = format!(
        "{demand} `{}`, but {} is `{}`",
        parameter.ty,
        quoted(code.source(&argument.tokens)),
        argument.ty
    );
    let mistake = code.mistake(&argument.tokens, message);
    if let [(first, for_first), (second, for_second)] = misfits[..]
        && first.ty.fits(&for_second.ty)
        && second.ty.fits(&for_first.ty)
    {
        let edits = vec![
            code.replace(&first.tokens, code.source(&second.tokens)),
            code.replace(&second.tokens, code.source(&first.tokens)),
        ];
        return Some(mistake.mend(
            format!("swap it with {}", quoted(code.source(&second.tokens))),
            edits,
        ));
    }
    let pairs: Vec<(&Value, Type)> = misfits
        .iter()
        .map(|&(argument, parameter)| (argument, parameter.ty.clone()))
        .collect();
    converting(site, &pairs, mistake).or_else(|| mismatch(site, argument, &parameter.ty, &demand))
}

pub(super) fn wrong_count(
    site: &Site<'_>,
    call: &Call,
    wanted: usize,
    parameters: &str,
) -> Mistake {
    let callee = site.code.source(&call.callee);
    let message = format!(
        "`{callee}` takes {}, but is given {}",
        counted(wanted, "argument"),
        call.arguments.len()
    );
    site.code
        .mistake(&call.tokens, message)
        .help(format!("call it as `{callee}({parameters})`"))
}
