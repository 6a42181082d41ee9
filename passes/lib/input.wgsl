// Buttons and keys. A letter's or digit's code is its capital in ASCII: 65 is A.

const LEFT_BUTTON = 1u;
const RIGHT_BUTTON = 2u;
const MIDDLE_BUTTON = 4u;

const KEY_LEFT = 37u;
const KEY_UP = 38u;
const KEY_RIGHT = 39u;
const KEY_DOWN = 40u;

fn button_held(button: u32) -> bool {
    return (frame.buttons & button) != 0u;
}

/// True for the one frame in which the button went down.
fn button_clicked(button: u32) -> bool {
    return (frame.clicks & button) != 0u;
}

fn key_held(code: u32) -> bool {
    return ((frame.keys[code / 128u][code / 32u % 4u] >> (code % 32u)) & 1u) != 0u;
}
