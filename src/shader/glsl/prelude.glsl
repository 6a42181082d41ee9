// Goes in front of every GLSL shader. GLSL counts y from the bottom and glisten's textures from the
// top, so positions and texture coordinates are turned over here. A sampler is a texture and a
// sampler side by side, as WebGPU wants it.

layout(binding = 0) uniform glisten_Frame {
    vec2 resolution;
    vec2 mouse;
    vec2 press;
    vec2 grip;
    vec4 date;
    float time;
    float delta;
    uint index;
    uint buttons;
    uint clicks;
    uint face;
    int seconds;
    float fraction;
} glisten_frame;

layout(location = 0) out vec4 glisten_output;
vec4 glisten_color = vec4(0.0, 0.0, 0.0, 1.0);
vec4 glisten_frag_coord = vec4(gl_FragCoord.x, glisten_frame.resolution.y - gl_FragCoord.y, 0.5, 1.0);

vec2 glisten_pixels(vec2 uv) { return vec2(uv.x, 1.0 - uv.y) * glisten_frame.resolution; }

vec4 glisten_mouse() {
    vec2 signs = vec2((glisten_frame.buttons & 1u) != 0u, (glisten_frame.clicks & 1u) != 0u) * 2.0 - 1.0;
    vec4 mouse = vec4(floor(glisten_pixels(glisten_frame.grip)), signs * floor(glisten_pixels(glisten_frame.press)));
    return glisten_frame.grip.x < 0.0 ? vec4(0.0) : mouse;
}

vec3 glisten_cube_ray() {
    vec2 p = 2.0 * gl_FragCoord.xy / glisten_frame.resolution - 1.0;
    vec3 rays[6] = vec3[6](
        vec3(1.0, -p.y, -p.x), vec3(-1.0, -p.y, p.x), vec3(p.x, 1.0, p.y),
        vec3(p.x, -1.0, -p.y), vec3(p.x, -p.y, 1.0), vec3(-p.x, -p.y, -1.0));
    return normalize(rays[glisten_frame.face]);
}

// These two are passes/lib/time.wgsl, which explains them.
float glisten_cycle(float hertz) {
    const float STEPS = 4294967296.0;
    float steps_a_second = fract(abs(hertz)) * STEPS;
    uint whole_steps = uint(glisten_frame.seconds) * uint(steps_a_second);
    float steps = float(whole_steps) + float(glisten_frame.seconds) * fract(steps_a_second);
    float turns = sign(hertz) * steps / STEPS + hertz * glisten_frame.fraction;
    return min(fract(turns), 0.99999994);
}

float glisten_wrapped_time(float period) {
    int exponent = (floatBitsToInt(period) >> 23) - 126;
    int shift = clamp(24 - exponent, 0, 32);
    uint ticks = uint(ldexp(period, shift));
    uint rest = uint(abs(glisten_frame.seconds)) % ticks;
    for (int done = 0; done < 32; done += 8) rest = (rest << uint(clamp(shift - done, 0, 8))) % ticks;
    if (glisten_frame.seconds < 0) rest = (ticks - rest) % ticks;
    float time = ldexp(float(rest), -shift) + glisten_frame.fraction;
    return period * fract(time / period);
}

#define FLAT texture2D t, sampler s
#define CUBE textureCube t, sampler s
#define VOLUME texture3D t, sampler s
#define TURNED(uv) vec2(uv.x, 1.0 - uv.y)

ivec2 glisten_textureSize(FLAT, int level) { return textureSize(t, level); }
ivec2 glisten_textureSize(CUBE, int level) { return textureSize(t, level); }
ivec3 glisten_textureSize(VOLUME, int level) { return textureSize(t, level); }
vec3 glisten_size(FLAT) { return vec3(textureSize(t, 0), 1.0); }
vec3 glisten_size(CUBE) { return vec3(textureSize(t, 0), 1.0); }
vec3 glisten_size(VOLUME) { return vec3(textureSize(t, 0)); }

vec4 glisten_texture(FLAT, vec2 uv) { return texture(sampler2D(t, s), TURNED(uv)); }
vec4 glisten_texture(FLAT, vec2 uv, float bias) { return texture(sampler2D(t, s), TURNED(uv), bias); }
vec4 glisten_textureLod(FLAT, vec2 uv, float level) { return textureLod(sampler2D(t, s), TURNED(uv), level); }
vec4 glisten_textureGrad(FLAT, vec2 uv, vec2 dx, vec2 dy) { return textureGrad(sampler2D(t, s), TURNED(uv), dx, dy); }
vec4 glisten_textureProj(FLAT, vec3 p) { return glisten_texture(t, s, p.xy / p.z); }
vec4 glisten_textureProj(FLAT, vec4 p) { return glisten_texture(t, s, p.xy / p.w); }
vec4 glisten_textureProjLod(FLAT, vec3 p, float level) { return glisten_textureLod(t, s, p.xy / p.z, level); }
vec4 glisten_textureOffset(FLAT, vec2 uv, ivec2 by) { return glisten_texture(t, s, uv + vec2(by) / vec2(textureSize(t, 0))); }
vec4 glisten_textureLodOffset(FLAT, vec2 uv, float level, ivec2 by) {
    return glisten_textureLod(t, s, uv + vec2(by) / vec2(textureSize(t, int(level))), level);
}

// WebGL gives zeros outside the texture, and shaders rely on it.
vec4 glisten_texelFetch(FLAT, ivec2 at, int level) {
    ivec2 size = textureSize(t, level);
    vec4 texel = texelFetch(t, ivec2(at.x, size.y - 1 - at.y), level);
    return all(lessThan(uvec2(at), uvec2(size))) ? texel : vec4(0.0);
}
vec4 glisten_texelFetchOffset(FLAT, ivec2 at, int level, ivec2 by) { return glisten_texelFetch(t, s, at + by, level); }

vec4 glisten_texture(CUBE, vec3 p) { return texture(samplerCube(t, s), p); }
vec4 glisten_texture(CUBE, vec3 p, float bias) { return texture(samplerCube(t, s), p, bias); }
vec4 glisten_textureLod(CUBE, vec3 p, float level) { return textureLod(samplerCube(t, s), p, level); }
vec4 glisten_textureGrad(CUBE, vec3 p, vec3 dx, vec3 dy) { return textureGrad(samplerCube(t, s), p, dx, dy); }

vec4 glisten_texture(VOLUME, vec3 p) { return texture(sampler3D(t, s), p); }
vec4 glisten_texture(VOLUME, vec3 p, float bias) { return texture(sampler3D(t, s), p, bias); }
vec4 glisten_textureLod(VOLUME, vec3 p, float level) { return textureLod(sampler3D(t, s), p, level); }
vec4 glisten_textureGrad(VOLUME, vec3 p, vec3 dx, vec3 dy) { return textureGrad(sampler3D(t, s), p, dx, dy); }
vec4 glisten_texelFetch(VOLUME, ivec3 at, int level) { return texelFetch(t, at, level); }

// The rest is what WGSL, or one of naga's back ends, has no form for.

#define FOR_FLOATS(T) \
    T glisten_dFdy(T x) { return -dFdy(x); } \
    T glisten_modf(T x, out T whole) { whole = trunc(x); return x - whole; }
#define FOR_VECTORS(T, B, U, M2, M3, M4) FOR_FLOATS(T) \
    B glisten_isnan(T x) { return greaterThan(floatBitsToUint(x) & 0x7fffffffu, U(0x7f800000u)); } \
    B glisten_isinf(T x) { return equal(floatBitsToUint(x) & 0x7fffffffu, U(0x7f800000u)); } \
    M2 glisten_outerProduct(T c, vec2 r) { return M2(c * r.x, c * r.y); } \
    M3 glisten_outerProduct(T c, vec3 r) { return M3(c * r.x, c * r.y, c * r.z); } \
    M4 glisten_outerProduct(T c, vec4 r) { return M4(c * r.x, c * r.y, c * r.z, c * r.w); }

FOR_FLOATS(float)
bool glisten_isnan(float x) { return (floatBitsToUint(x) & 0x7fffffffu) > 0x7f800000u; }
bool glisten_isinf(float x) { return (floatBitsToUint(x) & 0x7fffffffu) == 0x7f800000u; }
FOR_VECTORS(vec2, bvec2, uvec2, mat2x2, mat3x2, mat4x2)
FOR_VECTORS(vec3, bvec3, uvec3, mat2x3, mat3x3, mat4x3)
FOR_VECTORS(vec4, bvec4, uvec4, mat2x4, mat3x4, mat4x4)

mat2 glisten_inverse(mat2 m) { return mat2(m[1][1], -m[0][1], -m[1][0], m[0][0]) * (1.0 / determinant(m)); }

mat3 glisten_inverse(mat3 m) {
    return transpose(mat3(cross(m[1], m[2]), cross(m[2], m[0]), cross(m[0], m[1]))) * (1.0 / determinant(m));
}

// A vector at right angles to three others: the cross product of four dimensions.
vec4 glisten_cross(vec4 a, vec4 b, vec4 c) {
    return vec4(
        dot(a.yzw, cross(b.yzw, c.yzw)), -dot(a.xzw, cross(b.xzw, c.xzw)),
        dot(a.xyw, cross(b.xyw, c.xyw)), -dot(a.xyz, cross(b.xyz, c.xyz)));
}

mat4 glisten_inverse(mat4 m) {
    mat4 cofactors = mat4(
        glisten_cross(m[1], m[2], m[3]), -glisten_cross(m[0], m[2], m[3]),
        glisten_cross(m[0], m[1], m[3]), -glisten_cross(m[0], m[1], m[2]));
    return transpose(cofactors) * (1.0 / dot(m[0], cofactors[0]));
}

#undef FLAT
#undef CUBE
#undef VOLUME
#undef TURNED
#undef FOR_FLOATS
#undef FOR_VECTORS
