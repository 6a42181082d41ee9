//! The header of a `for` loop.

use super::Spot;
use crate::shader::wgsl::errors::code::one;
use crate::shader::wgsl::errors::mistake::Mistake;

pub(super) fn malformed(spot: &Spot<'_>) -> Option<Mistake> {
    let code = spot.code;
    let form = "write as in `for (var i = 0; i < 10; i++)`";
    let start = spot.statement.start;
    let keyword = match spot.first() {
        "for" if spot.at == start + 1 => start,
        _ if code.before(start) == "(" => start.checked_sub(2)?,
        _ if spot.found() == "," && code.at(spot.statement.end) == ")" => {
            let mistake = code.mistake(&one(spot.at), "a `for` loop takes one step");
            return Some(mistake.help("move the others to the end of its body"));
        }
        _ => return None,
    };
    let brace = code.find(&(keyword..spot.site.item.tokens.end), &["{"])?;
    let whole = keyword + 1..brace;
    let header = code.inside(keyword + 1).unwrap_or(whole.clone());
    let mistake = |message: &str| code.mistake(&(keyword..brace), message);

    if let Some(word) = code.find(&header, &["in", "of"]) {
        let mistake = mistake(&format!("WGSL has no `for … {}`", code.at(word)));
        let counter = code.before(word);
        return match bounds(code.source(&(word + 1..header.end))) {
            Some([from, to]) => Some(mistake.write(code.replace(
                &(keyword..brace),
                format!("for (var {counter} = {from}; {counter} < {to}; {counter}++)"),
            ))),
            None => Some(mistake.help(form)),
        };
    }
    let parts = code.split(&header, ";").len();
    if parts == 3 && header == whole {
        let edit = code.replace(&whole, format!("({})", code.source(&whole)));
        return Some(mistake("the header of `for` needs `( )`").write(edit));
    }
    let commas = code.split(&header, ",");
    if parts == 1 && commas.len() == 3 {
        let edits = commas[1..]
            .iter()
            .map(|part| code.replace(&one(part.start - 1), ";"));
        return Some(
            mistake("the parts of `for` are parted by `;`")
                .mend("write `;` for each `,`", edits.collect()),
        );
    }
    (parts != 3).then(|| mistake("`for` has three parts, with `;` between them").help(form))
}

/// Of `0..10`, `range(10)` or `range(2, 10)`.
fn bounds(range: &str) -> Option<[&str; 2]> {
    let (from, to) = match range
        .strip_prefix("range(")
        .and_then(|rest| rest.strip_suffix(')'))
    {
        Some(arguments) => arguments.split_once(',').unwrap_or(("0", arguments)),
        None => range.split_once("..")?,
    };
    (!to.contains([',', '=', '.'])).then(|| [from.trim(), to.trim()])
}
