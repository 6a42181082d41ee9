// One item of the `stars` buffer. The passes that write it and read it share this layout.

struct Star {
    position: vec3f,
    /// From 0 at birth to 1 at death.
    age: f32,
    velocity: vec3f,
    /// The size of the orbit that it was born on.
    orbit: f32,
}
