//! Each command, on examples.

use super::Action::*;
use super::Direction::{Down, Up};
use super::*;

#[test]
fn brackets_and_quotes_close_where_there_is_room() {
    types("f(", "|", "f(|)");
    types("(", "|x", "(|x");
    types("[", "f(|);", "f([|]);");
    types("(", "// a |", "// a (|");
    types("(", "/* a\nb | */", "/* a\nb (| */");
    types("\"a\"", "(|)", "(\"a\"|)");
    types("\"", "#include \"a.wgsl|", "#include \"a.wgsl\"|");
    types("(", "^a + b| * c", "(^a + b|) * c");
}

#[test]
fn only_a_closer_that_came_by_itself_is_stepped_over_or_deleted_with_its_opener() {
    types("f(g(1))", "|", "f(g(1))|");
    types(")", "f(g(1|)", "f(g(1)|)");
    types("(\x08", "f|", "f|");
    types("\x08", "f(|)", "f|)");
}

#[test]
fn a_function_typed_in_full_comes_out_indented_with_no_bracket_doubled() {
    types(
        "fn f(a: f32) {\nif a > 0.0 {\nb[0] = 1;\n} else {\nc();\n\nd();\n}\n}",
        "\n|",
        "\nfn f(a: f32) {\n    if a > 0.0 {\n        b[0] = 1;\n    } else {\n        c();\n\n        d();\n    }\n}|",
    );
}

#[test]
fn enter_indents_by_the_files_own_step() {
    types("\n", "a {\n  b {|}\n}", "a {\n  b {\n    |\n  }\n}");
    types("\n", "a {\n\tb( // c|\n}", "a {\n\tb( // c\n\t\t|\n}");
    types("\n", "    a, | b\n", "    a,\n    |b\n");
    types("\n", "    a // {|\n", "    a // {\n    |\n");
    types("\n", "f(\n    a,|)", "f(\n    a,\n|)");
    types("\n", "|    a\n", "\n|    a\n");
    types(
        "\n",
        "fn f(a: A,\n     b: B) {|}",
        "fn f(a: A,\n     b: B) {\n    |\n}",
    );
    does(OpenLine(Down), "    a(|b) {\n", "    a(b) {\n        |\n");
    does(OpenLine(Up), "a {\n}|", "a {\n    |\n}");
}

#[test]
fn a_closing_brace_lines_up_with_its_opener() {
    types("}", "  a { // }\n    b;\n    |", "  a { // }\n    b;\n  }|");
    types("}", "a {\n    b; |", "a {\n    b; }|");
    types("}", "    |", "    }|");
}

#[test]
fn tab_indents_a_selection_and_never_types_over_it() {
    does(Tab, "^a\n\nb\n|c", "^    a\n\n    b\n|c");
    does(Tab, "a ^b| c", "    a ^b| c");
    does(Tab, "ab|c", "ab  |c");
    does(Indent, "a {\n\tb|\n}", "a {\n\t\tb|\n}");
    does(Dedent, "^      a\n b\n\tc\nd|", "^    a\nb\nc\nd|");
    types("\x08", "        |a", "    |a");
    types("\x08", "a    |", "a   |");
}

#[test]
fn comments_toggle_in_one_column() {
    does(ToggleComment, "  ^a\n\n    b|", "  // ^a\n\n  //   b|");
    does(ToggleComment, "^// a\n  //b|", "^a\n  b|");
    does(ToggleComment, "^// a\nb|", "^// // a\n// b|");
    does(ToggleComment, "/// a|", "a|");
    does(ToggleComment, "  |", "  // |");
}

#[test]
fn lines_move_double_and_go() {
    does(MoveLines(Up), "a\nb\nc|c", "a\nc|c\nb");
    does(MoveLines(Down), "^a\nb\n|c\nd", "c\n^a\nb\n|d");
    does(MoveLines(Up), "a|\nb", "a|\nb");
    does(MoveLines(Down), "a|\nb|\nc", "c\na|\nb|");
    does(DuplicateLines(Down), "a\nb|", "a\nb\nb|");
    does(DuplicateLines(Up), "^a\nb|\nc", "^a\nb|\na\nb\nc");
    does(DuplicateLines(Down), "a|\nb\nc|", "a\na|\nb\nc\nc|");
    does(DeleteLines, "aa|a\nbbb", "bb|b");
    does(DeleteLines, "a\nbb|", "a|");
}

#[test]
fn the_caret_moves_by_characters_words_and_lines() {
    does(Move(Motion::Left), "a\n|b", "a|\nb");
    does(Move(Motion::Right), "|e\u{301}x", "e\u{301}|x");
    does(Move(Motion::Left), "^ab|", "|ab");
    does(Move(Motion::WordRight), "p|.xy += 1", "p.xy| += 1");
    does(Move(Motion::WordRight), "p.xy| += 1", "p.xy +=| 1");
    does(Extend(Motion::WordLeft), "let wave_2 |", "let |wave_2 ^");
    does(Move(Motion::Home), "  ab|", "  |ab");
    does(Move(Motion::Home), "  |ab", "|  ab");
    does(Move(Motion::Rows(1)), "漢字|\n\ta", "漢字\n\t|a");
    does(Move(Motion::Rows(-1)), "ab|", "|ab");
    does(
        Move(Motion::MatchingBracket),
        "|{ \"}\" {}\n/* } */ }",
        "{ \"}\" {}\n/* } */ |}",
    );
    does(Delete(Motion::WordLeft), "p.xy|", "p.|");
    does(Delete(Motion::WordLeft), "a;    |", "a;|");
    does(Delete(Motion::Right), "a|\nb", "a|b");

    let twice_down = |document: &mut Document| {
        document.perform(Move(Motion::Rows(1)));
        document.perform(Move(Motion::Rows(1)));
    };
    check("abc|\n\nabcd", twice_down, "abc\n\nabc|d");
}

#[test]
fn with_nothing_selected_the_clipboard_takes_the_line() {
    let move_line = |document: &mut Document| {
        let copied = document.cut();
        document.perform(Move(Motion::Bottom));
        document.paste(&copied.text, &copied);
    };
    check("a|a\nb\nc", move_line, "b\naa\nc|");
    check("^a|a\nb\nc", move_line, "a\nb\nca|");
    check(
        "a|\nb",
        |one| one.paste("x\r\ny\n", &Copied::default()),
        "ax\ny\n|\nb",
    );
    check(
        "a|\nb|",
        |one| one.paste("1\n2", &Copied::default()),
        "a1|\nb2|",
    );
}

#[test]
fn several_carets_type_together() {
    let rename = |document: &mut Document| {
        for _ in 0..3 {
            document.perform(SelectNext);
        }
        press(document, "q(");
    };
    check("p, |p + pp, p;", rename, "q(|), q(|) + pp, q(|);");
    does(AddCaret(Down), "a|b\ncd", "a|b\nc|d");
    does(Delete(Motion::Left), "a|b|", "|");
    does(ToggleComment, "a|b|", "// a|b|");
}

#[test]
fn search_can_mind_case_and_words() {
    let find = |matches_case, whole_words| {
        let search = Search {
            query: "É".into(),
            matches_case,
            whole_words,
        };
        search.find_in("İ é É aÉ")
    };
    assert_eq!(find(false, false), [3..5, 6..8, 10..12]);
    assert_eq!(find(true, false), [6..8, 10..12]);
    assert_eq!(find(false, true), [3..5, 6..8]);
    check(
        "a b| a",
        |one| one.replace_all(&[0..1, 4..5], "xyz"),
        "xyz b| xyz",
    );
}

#[test]
fn an_outside_edit_leaves_the_caret_in_its_text() {
    for (before, after) in [
        ("a\nb|c\nd", "new\na\nb|c\nd"),
        ("a\nb|c\nd", "x\ny\nb|c\nz"),
        ("a {\nb|c\n}", "// x\na {\n    b|c\n}\n"),
        ("a\nb|c\nd\n", "a\r\nb|c\r\nd\r\n"),
        ("abc|", "|"),
    ] {
        let mut document = document(before);
        document.follow(&after.replace('|', ""));
        assert_eq!(marked(&document), after);
    }
}

#[test]
fn a_file_stays_crlf_when_all_of_it_is_typed_over() {
    let mut document = document("^a\r\nb|");
    press(&mut document, "x\ny");
    assert_eq!(marked(&document), "x\r\ny|");
}

#[test]
fn a_long_line_wraps_after_a_space_and_hangs() {
    let mut document = document("  let a = |one + two + three;\nb");
    document.set_wrap(Some(18));
    let row = |index| {
        let row = document.row(index);
        (row.first_column, &document.text()[row.bytes])
    };
    assert_eq!(
        [row(0), row(1), row(2)],
        [(0, "  let a = one + "), (6, "two + three;"), (0, "b")]
    );

    document.perform(Move(Motion::Rows(1)));
    assert_eq!(marked(&document), "  let a = one + two |+ three;\nb");
}
