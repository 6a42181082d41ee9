// How surfaces answer light. Every direction has length 1 and points away from the surface.

/// Water reflects this much of the light that meets it head-on.
const WATER_REFLECTANCE = 0.02;

/// The share of light that is reflected, by Schlick's approximation of Fresnel's equations.
fn schlick_fresnel(normal: vec3f, to_eye: vec3f, head_on: f32) -> f32 {
    let grazing = 1.0 - saturate(dot(normal, to_eye));
    let squared = grazing * grazing;
    return head_on + (1.0 - head_on) * squared * squared * grazing;
}

/// A highlight from 0 to 1, tighter as `shininess` grows.
fn blinn_phong(normal: vec3f, to_eye: vec3f, to_light: vec3f, shininess: f32) -> f32 {
    // An eye that faces the light leaves no halfway direction, and `pow(0, 0)` is undefined.
    let halfway = to_light + to_eye;
    let aligned = dot(normal, halfway) * inverseSqrt(max(dot(halfway, halfway), 1e-12));
    return pow(max(aligned, 1e-30), shininess);
}
