// The sky, drawn once into a cube: clouds overhead, and a sea of them far below the pool.

#include <cube>
#include <noise>
#include "../common/daylight.wgsl"

// Lays a sheet of cloud over `behind`. A cloud is bright where it thins towards the sun.
fn with_clouds(behind: vec3f, place: vec2f, cover: f32, haze: f32) -> vec3f {
    let day = daylight();
    let density = fbm(place, 5);
    let sunward = fbm(place + 0.16 * normalize(to_sun().xz), 4);
    let lit = smoothstep(-0.16, 0.2, density - sunward);
    let cloud = mix(day.ambient, day.horizon, 0.7) + day.sun * (0.1 + 0.8 * lit);
    return mix(behind, cloud, haze * smoothstep(0.85 - cover, 1.22 - cover, density));
}

fn stars(ray: vec3f, uv: vec2f) -> f32 {
    let cell = vec2i(uv * 96.0);
    let luck = random4(cell, frame.face);
    let gap = distance(fract(uv * 96.0), 0.3 + 0.4 * luck.xy);
    return f32(luck.z < 0.06) * luck.w * luck.w * smooth_fall(0.0, 0.25, gap) * saturate(4.0 * ray.y);
}

@fragment
fn main(@location(0) uv: vec2f) -> @location(0) vec4f {
    let ray = cube_direction(frame.face, uv);
    let day = daylight();
    let height = abs(ray.y);
    var light = mix(day.zenith, day.horizon, exp(-3.8 * height));
    light += f32(hour.sky == MOONLIGHT) * stars(ray, uv);

    let below = f32(ray.y < 0.0);
    let place = ray.xz / (height + 0.18) * mix(1.7, 2.6, below) + 31.0 * below + 7.0;
    light = with_clouds(light, place, day.cloud_cover + 0.04 * below, smoothstep(0.0, 0.3, height));

    // The disc itself is too small for a cube this size: `sky_light` adds it.
    let near_sun = max(dot(ray, to_sun()), 0.0);
    return vec4f(light + day.sun * (0.12 * pow(near_sun, 8.0) + 0.5 * pow(near_sun, 120.0)), 1.0);
}
