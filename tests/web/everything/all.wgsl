var<uniform> tone: f32;
var<uniform> step: u32;
var count: texture_2d<u32>;
var stored: texture_storage_2d<rgba8unorm, write>;
var<storage, read_write> ticks: array<f32>;

@fragment
fn gradient(@location(0) uv: vec2f) -> @location(0) vec4f {
    return vec4f(uv.x * tone + 0.1 * f32(frame.face), uv.y, tone, 0.25);
}

@compute @workgroup_size(1)
fn tick() {
    ticks[0] += 0.1;
    ticks[1] = fract(frame.time * 20.0);
    ticks[2] = frame.delta * f32(frame.index) * 10.0;
}

@fragment
fn add() -> @location(0) vec4u {
    return textureLoad(count, vec2i(0), 0) + step + frame.run + frame.runs;
}

var<workgroup> shared_tone: f32;

@compute @workgroup_size(4, 4)
fn store(@builtin(global_invocation_id) id: vec3u, @builtin(local_invocation_index) index: u32) {
    for (var lap = 0.0; lap < tone; lap += 0.25) {
        if index == 0u {
            shared_tone = lap;
        }
        workgroupBarrier();
    }
    textureStore(stored, id.xy, vec4f(vec2f(id.xy) / frame.resolution, shared_tone, 1.0));
}

@vertex
fn place(@location(0) position: vec3f) -> @builtin(position) vec4f {
    return camera.view_projection * vec4f(position * vec3f(3.0, 0.5, 1.0), 1.0);
}

@fragment
fn paint(@builtin(position) position: vec4f) -> @location(0) vec4f {
    return vec4f(position.w, 1.0, 0.5, 1.0);
}
