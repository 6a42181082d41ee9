// Follows a ray that leaves the surface, up into the air or down into the water.

#include "materials.wgsl"
#include "sky_light.wgsl"
#include "trace_model.wgsl"

struct Ray {
    origin: vec3f,
    direction: vec3f,
    /// The width of a pixel at the origin, and how much it grows with each unit of distance.
    width: f32,
    spread: f32,
}

fn blur_at(ray: Ray, distance: f32) -> f32 {
    return ray.width + ray.spread * min(distance, 3.0);
}

fn trace_ball(ray: Ray) -> Hit {
    let to_center = toys.bodies[BALL].position - ray.origin;
    let radius = toy_radius(BALL);
    let nearest = dot(to_center, ray.direction);
    let miss = length(to_center - ray.direction * nearest);
    let blur = min(0.5 * blur_at(ray, abs(nearest)), 0.02) + 1e-4;
    let distance = nearest - sqrt(max(radius * radius - miss * miss, 0.0));
    return Hit(max(distance, 0.0), f32(nearest > 0.0) * smooth_fall(radius - blur, radius + blur, miss));
}

// Red, green and blue, and how far they came.
fn trace_basin(ray: Ray, wet: bool) -> vec4f {
    let sides = pool_sides(ray.origin, ray.direction)[1];
    let distance = max(min(sides.x, min(sides.y, sides.z)), 0.0);
    let first = select(select(vec3f(0.0, 0.0, 1.0), UP, sides.y < sides.z), vec3f(1.0, 0.0, 0.0), sides.x <= distance);
    let normal = first * select(vec3f(1.0), vec3f(-1.0), ray.direction > vec3f(0.0));
    let point = ray.origin + ray.direction * distance;
    let blur = blur_at(ray, distance);

    let wall = select(standing(-normal) * smooth_fall(RIM - blur, RIM + blur, point.y), 1.0, wet);
    var light = vec3f(0.0);
    if wall > 0.0 {
        light += wall * shade_tiles(point, normal, ray.direction, blur);
    }
    if wall < 1.0 {
        light += (1.0 - wall) * sky_light(ray.direction);
    }
    return vec4f(light, distance);
}

/// The light that comes back along a ray, and in alpha how much of it is a toy's. A `wet` ray is in the water.
fn trace(ray: Ray, wet: bool) -> vec4f {
    var seen = trace_basin(ray, wet);
    var ball = trace_ball(ray);
    let model = trace_model(ray.origin, ray.direction, blur_at(ray, 0.3));
    if model.cover > 0.0 {
        let light = shade_traced_model(ray.origin + ray.direction * model.distance, ray.direction);
        seen = mix(seen, vec4f(light, model.distance), model.cover);
        ball.cover *= 1.0 - model.cover * f32(model.distance < ball.distance);
    }
    if ball.cover > 0.0 {
        let light = shade_ball(ray.origin + ray.direction * ball.distance, ray.direction, blur_at(ray, ball.distance));
        seen = mix(seen, vec4f(light, ball.distance), ball.cover);
    }
    return vec4f(through_water(seen.rgb, select(0.0, seen.a, wet)), max(ball.cover, model.cover));
}
