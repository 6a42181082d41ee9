//! What holds for any text and any keys.

use fastrand::Rng;

use super::Action::*;
use super::Direction::{Down, Up};
use super::*;
use crate::shader::lexer::TokenKind;

const PIECES: [&str; 24] = [
    "\n", "\n", "\n", "    ", " ", "\t", "(", ")", "{", "}", "[", "]", "\"", "// ", "/*", "*/",
    "a", "wave_2", "1.5", ";", "é", "e\u{301}", "漢", "🌊",
];
const MOTIONS: [Motion; 12] = [
    Motion::Left,
    Motion::Right,
    Motion::WordLeft,
    Motion::WordRight,
    Motion::Rows(1),
    Motion::Rows(-1),
    Motion::Rows(7),
    Motion::Home,
    Motion::End,
    Motion::Top,
    Motion::Bottom,
    Motion::MatchingBracket,
];
const COMMANDS: [Action; 16] = [
    SelectLine,
    SelectNext,
    AddCaret(Up),
    AddCaret(Down),
    NewLine,
    OpenLine(Up),
    OpenLine(Down),
    Tab,
    Indent,
    Dedent,
    ToggleComment,
    MoveLines(Up),
    MoveLines(Down),
    DuplicateLines(Up),
    DuplicateLines(Down),
    DeleteLines,
];

fn any_text(random: &mut Rng, most_pieces: usize) -> String {
    let count = random.usize(..=most_pieces);
    (0..count).map(|_| random.choice(PIECES).unwrap()).collect()
}

fn any_selection(random: &mut Rng, document: &Document) -> Selection {
    let end = document.text().end();
    let caret = random.usize(..=end);
    let anchor = if random.bool() {
        caret
    } else {
        random.usize(..=end)
    };
    Selection::new(anchor, caret)
}

fn any_document(random: &mut Rng, line_end: &str) -> Document {
    let text = format!("{}\n{}", any_text(random, 40), any_text(random, 40));
    let mut document = Document::new(&text.replace('\n', line_end), Language::Wgsl);
    document.select(any_selection(random, &document));
    document
}

fn do_anything(random: &mut Rng, document: &mut Document) {
    let motion = random.choice(MOTIONS).unwrap();
    match random.usize(..12) {
        0 => document.perform(Move(motion)),
        1 => document.perform(Extend(motion)),
        2 => document.perform(Delete(motion)),
        3 => document.add_selection(any_selection(random, document)),
        4 => document.paste(&any_text(random, 9), &Copied::default()),
        5 => {
            let copied = document.cut();
            document.paste(&copied.text, &copied);
        }
        6..9 => document.type_text(random.choice(PIECES).unwrap()),
        _ => document.perform(random.choice(COMMANDS).unwrap()),
    }
}

#[test]
fn any_keys_keep_the_line_ends_the_rows_and_the_selections_sound() {
    for seed in 0..150 {
        let mut random = Rng::with_seed(seed);
        let mut document = any_document(&mut random, "\r\n");
        let wrap = random.bool().then(|| random.usize(..30));
        document.set_wrap(wrap);

        for _ in 0..40 {
            do_anything(&mut random, &mut document);
            let text = document.text().as_str();
            assert!(
                !text.replace("\r\n", "").contains(['\r', '\n']),
                "{seed}: {text:?}"
            );

            let lines =
                (0..document.text().line_count()).map(|line| document.text().line_text(line));
            assert!(lines.eq(text.split("\r\n")), "{seed}");
            assert_eq!(*document.rows(), Rows::new(document.text(), wrap), "{seed}");

            let mut end_of_last = 0;
            for range in document.selections().into_iter().map(Selection::range) {
                assert!(range.start >= end_of_last, "{seed}");
                assert!(!text[..range.start].ends_with('\r') && !text[..range.end].ends_with('\r'));
                end_of_last = range.end;
            }
        }
    }
}

#[test]
fn only_deleting_and_typing_lose_a_character() {
    let ink = |document: &Document| {
        let mut ink: Vec<char> = document.text().as_str().chars().collect();
        ink.retain(|&character| !character.is_whitespace() && character != '/');
        ink.sort();
        ink
    };
    let harmless = [
        Tab,
        Indent,
        Dedent,
        ToggleComment,
        MoveLines(Up),
        MoveLines(Down),
        OpenLine(Up),
        OpenLine(Down),
        SelectNext,
        AddCaret(Down),
    ];
    for seed in 0..200 {
        let mut random = Rng::with_seed(seed);
        let mut document = any_document(&mut random, "\n");
        let before = ink(&document);
        for _ in 0..10 {
            document.perform(random.choice(harmless).unwrap());
            assert_eq!(ink(&document), before, "{seed}");
        }
    }
}

#[test]
fn a_command_and_its_opposite_leave_the_text_as_it_was() {
    let code = "fn f() {\n    if a {\n        b(é);\n\n    }\n}\nend";
    for seed in 0..200 {
        let mut random = Rng::with_seed(seed);
        for (there, back) in [
            (Indent, Dedent),
            (ToggleComment, ToggleComment),
            (MoveLines(Up), MoveLines(Down)),
            (DuplicateLines(Down), DeleteLines),
        ] {
            let mut document = Document::new(code, Language::Wgsl);
            document.select(any_selection(&mut random, &document));
            document.perform(there);
            if document.revision() > 0 {
                document.perform(back);
            }
            assert_eq!(document.text().as_str(), code, "{seed}: {there:?}");
        }
    }
}

#[test]
fn lines_are_coloured_as_the_whole_text_would_be() {
    for seed in 0..400 {
        let mut random = Rng::with_seed(seed);
        let language = random.choice([Language::Wgsl, Language::Glsl]).unwrap();
        let string = any_text(&mut random, 60);
        let text = Text::new(&string, language);

        let kinds = |tokens: Vec<crate::shader::lexer::Token<'_>>| {
            let mut kinds: Vec<Option<TokenKind>> = vec![None; string.len()];
            for token in tokens {
                for at in token.range().filter(|&at| string.as_bytes()[at] != b'\n') {
                    kinds[at] = Some(token.kind);
                }
            }
            kinds
        };
        let by_line = (0..text.line_count()).flat_map(|line| text.tokens(line));
        assert_eq!(
            kinds(by_line.collect()),
            kinds(language.tokens(&string)),
            "{string:?}"
        );
    }
}

#[test]
fn wrapped_rows_hold_all_the_text_fit_and_lead_back_to_their_offsets() {
    for seed in 0..200 {
        let mut random = Rng::with_seed(seed);
        let mut document = any_document(&mut random, "\n");
        document.set_wrap(Some(16));
        let text = document.text();

        let mut joined = String::new();
        for index in 0..document.rows().count() {
            let row = document.row(index);
            joined += &text[row.bytes.clone()];
            joined += if row.ends_line { "\n" } else { "" };
            assert!(row.column_of(text, row.bytes.end) <= 16, "{seed}");

            for piece in row.pieces(text, 0..16) {
                assert_eq!(
                    row.offset_near(text, piece.column as f32),
                    piece.bytes.start
                );
                assert_eq!(document.row_index(piece.bytes.start), index);
            }
        }
        assert_eq!(joined, format!("{}\n", text.as_str()));
    }
}

#[test]
fn a_difference_turns_the_old_text_into_the_new() {
    for seed in 0..300 {
        let mut random = Rng::with_seed(seed);
        let [head, tail] = [300, 300].map(|most| any_text(&mut random, most));
        let [old, new] = [4, 4].map(|most| format!("{head}{}{tail}", any_text(&mut random, most)));

        let difference = Difference::between(&old, &new);
        assert!(difference.removed.len() <= old.len() - head.len() - tail.len());
        let mut changed = old.clone();
        changed.replace_range(difference.removed, &new[difference.inserted]);
        assert_eq!(changed, new);

        let mut document = any_document(&mut random, "\r\n");
        document.follow(&new);
        assert_eq!(document.text().as_str(), new);
        assert_eq!(
            *document.rows(),
            Rows::new(&Text::new(&new, Language::Wgsl), None)
        );
    }
}
