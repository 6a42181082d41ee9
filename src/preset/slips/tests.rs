//! Each slip gets the mend that makes the file readable.

use crate::files::Diagnostic;
use crate::preset::tests::file;
use crate::preset::{read, read_script};

const GOOD: &str = r##"#![enable(implicit_some)]
// It's “fine” = #1; really
(
    description: "He said “so”, 50% = #2; it's", /* a /* nested */ 'one' */
    credit: r#"C:\Users "me""#,
    size: (616, 431),
    loop_budget: Off,
    params: { "ink": "#ff8800", "a.gain": -0.5, speed: Some(1.0) },
    camera: (fov: 30.5, near: 0.25),
    targets: { "t": (size: Scale(0.5), mipmaps: true) },
    meshes: { "m": Sphere(12), "n": Box },
    passes: [(name: "a", shader: "C:/Users/a.wgsl"), (name: "b", shader: "b.wgsl")],
)"##;

fn fault(text: &str) -> Diagnostic {
    read(&file(text)).unwrap_err().remove(0)
}

fn help(text: &str) -> String {
    fault(text).help.unwrap()
}

#[test]
fn typing_the_help_over_the_marked_text_mends_the_file() {
    let expected = read(&file(GOOD)).unwrap();
    for (right, typed) in [
        (r#""C:/Users/a.wgsl""#, r#""C:\Users\a.wgsl""#),
        (r#""C:/Users/a.wgsl""#, r#""C:\\Users\a.wgsl""#),
        (r#""b.wgsl""#, "“b.wgsl”"),
        (r#""b.wgsl""#, "„b.wgsl“"),
        (r#""b.wgsl""#, "“b.wgsl\""),
        (r#""b.wgsl""#, "‘b.wgsl’"),
        (r#""b.wgsl""#, "'b.wgsl'"),
        (r#""b.wgsl""#, "b.wgsl"),
        (r#""b.wgsl""#, "\"b.wgsl”"),
        (r#""a","#, "\"a”,"),
        (r#""ink""#, "'ink'"),
        (r#""a.gain""#, "a.gain"),
        (r##""#ff8800""##, "#ff8800"),
        ("// It", "# It"),
        ("// It", "; It"),
        ("// It", "-- It"),
        ("Off,", "Off, # why not"),
        ("Off,", "Off;"),
        ("Off,", "Off，"),
        ("Off", "off"),
        ("size: (616", r#""size": (616"#),
        ("description:", r#""description":"#),
        ("(616, 431)", "616x431"),
        ("30.5", "30,5"),
        ("30.5", "30.5f"),
        ("30.5", "30.5°"),
        ("30.5", r#""30.5""#),
        ("0.25", "1/4"),
        ("0.25", "25%"),
        ("-0.5", "−0.5"),
        ("-0.5", "–0.5"),
        ("-0.5", "-0,5"),
        ("true", "True"),
        ("true", "yes"),
        ("true", r#""true""#),
        ("Scale(0.5)", "scale(0.5)"),
        ("Scale(0.5)", "Scale(0,5)"),
        ("Scale(0.5)", "0.5"),
        ("Sphere(12)", "sphere(12)"),
        ("Box", r#""box""#),
    ] {
        let mut text = GOOD.replacen(right, typed, 1);
        let fault = fault(&text);
        let help = fault.help.as_ref().unwrap();
        let mend = help.split('`').nth(1).unwrap_or_else(|| panic!("{fault}"));

        let fixed = fault.fixes[0].applied_to(&file(&text));
        text.replace_range(fault.span.clone().unwrap().range, mend);
        assert_eq!(fixed, text);
        assert_eq!(read(&file(&text)).as_ref(), Ok(&expected), "{fault}");
    }
}

#[test]
fn a_fix_mends_stray_signs_and_misspelt_names() {
    let expected = read(&file(GOOD)).unwrap();
    for (right, typed) in [
        ("size:", "size ="),
        ("size:", "size :="),
        (r#""ink":"#, r#""ink" =>"#),
        ("size: ", "size:\u{a0}"),
        ("Off,", "Off,,"),
        ("\n)", "\n);"),
        ("camera", "camrea"),
        ("mipmaps", "mipmap"),
    ] {
        let text = GOOD.replacen(right, typed, 1);
        let fault = fault(&text);
        let fixed = fault.fixes[0].applied_to(&file(&text));
        assert_eq!(read(&file(&fixed)).as_ref(), Ok(&expected), "{fault}");
    }
}

#[test]
fn other_slips_are_named() {
    for (text, expected) in [
        ("(size = (1, 1))", "write `size:`"),
        ("(passes: [], size=(1, 1))", "write `size:`"),
        (r#"(params: { "a" => 1 })"#, r#"write `"a":`"#),
        ("(size := (1, 1))", "remove the `=`"),
        (r#"(params: ("a.b": 1))"#, r#"`{ "a.b": … }`"#),
        ("(passes:\u{a0}[])", "ordinary space"),
        ("(passes: []\u{200b})", "ordinary space"),
        ("(passes: []);", "remove it"),
        ("(passes: [],, size: (1, 1))", "remove it"),
        ("(passes: [(name: a, shader: a))", "close it with `]`"),
        ("(passes: [name: a])", "put ( ) around fields"),
        ("passes: []", "put brackets around it all"),
        ("name = \"a\"\n", "put brackets around it all"),
        ("[[passes]]\nname = \"a\"\n", "put brackets around it all"),
        ("---\npasses:\n  - name: a\n", "not YAML"),
        ("(passes: [], size: None)", "leave the field out"),
        ("(passes: [], camera: null)", "leave the field out"),
        ("(passes: [], loop_budget: None)", "or Off"),
    ] {
        assert!(help(text).contains(expected), "{}", fault(text));
    }
}

#[test]
fn an_earlier_fault_is_not_blamed_on_a_later_slip() {
    let missing_comma = "(name: \"a\"\n size: (1, 1), credit: 'b')";
    assert!(fault(missing_comma).message.contains("expected a comma"));

    let missing_quote = "(passes: [(name: \"a, shader: \"a.wgsl\")])";
    assert!(
        help(missing_quote).contains("closing `\"`"),
        "{}",
        fault(missing_quote)
    );
}

#[test]
fn a_scripts_faults_speak_of_scripts() {
    let too_long = format!("[{}]", " ".repeat(1 << 20));
    for text in [
        "",
        "// nothing",
        "time: 0",
        "(time: 0), (time: 1)",
        "[] []",
        &too_long,
    ] {
        let said = read_script(&file(text)).unwrap_err()[0].to_sentence();
        assert!(
            said.contains("script") || said.contains("[(time: 0"),
            "{said}"
        );
        assert!(
            !said.contains("pipeline") && !said.contains("passes"),
            "{said}"
        );
    }
}

#[test]
fn any_refused_text_gets_a_place_and_help() {
    const PIECES: [&str; 26] = [
        "(", ")", "[", "]", "{", "}", ",", ":", ";", "=", "#", "\"", "'", "“", "”", "\\", "r",
        "/*", "*/", "//", "\n", "é", "1", "−", "\u{a0}", "，",
    ];
    for seed in 0..5000 {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut text = String::from(random.choice(["", "(a: "]).unwrap());
        for _ in 0..random.usize(1..10) {
            text += random.choice(PIECES).unwrap();
        }
        let fault = fault(&text);
        assert!(fault.span.is_some() && fault.help.is_some(), "{fault}");
    }
}
