// Part of a fixture of format version 1. Never edit it.
// License: MIT OR Apache-2.0

void mainImage(out vec4 color, in vec2 pixel) {
    float sum = texelFetch(iChannel0, ivec2(pixel), 0).r;
    float held = texelFetch(iChannel1, ivec2(KEY_A, 0), 0).r;
    float keys = float(textureSize(iChannel1, 0).x);
    float bottom_left = texelFetch(iChannel2, ivec2(0, 0), 0).r;
    color = vec4(sum, keys / 1024.0 + held / 2.0, bottom_left, 1.0);
}
