// Time that stays smooth for years. `frame.time` is an f32, whose steps grow with it: after three days
// they are longer than a frame. These work from `frame.seconds` and `frame.fraction`, which are exact.

/// How far through its current turn something is that turns `hertz` times a second, from 0 up to 1.
/// In place of `sin(TAU * hertz * frame.time)`, write `sin(TAU * cycle(hertz))`.
fn cycle(hertz: f32) -> f32 {
    // Whole turns do not matter. With 2³² steps to a turn, they are just what a u32 drops as it wraps.
    const STEPS = 4294967296.0;
    let steps_a_second = fract(abs(hertz)) * STEPS;
    let whole_steps = bitcast<u32>(frame.seconds) * u32(steps_a_second);

    // A very slow rate also has a part of a step.
    let steps = f32(whole_steps) + f32(frame.seconds) * fract(steps_a_second);
    let turns = sign(hertz) * steps / STEPS + hertz * frame.fraction;

    // `fract` of a tiny negative number rounds to 1.
    return min(fract(turns), 0.99999994);
}

/// The time in seconds, starting again from 0 after each `period`, which must be positive.
fn wrapped_time(period: f32) -> f32 {
    // An f32 has 24 bits, so the period is a whole number of ticks of 2^-shift seconds.
    let shift = clamp(24 - frexp(period).exp, 0, 32);
    let ticks = u32(ldexp(period, shift));

    // The whole seconds in ticks, less all whole periods. Eight bits at a time cannot overflow.
    var rest = u32(abs(frame.seconds)) % ticks;
    for (var done = 0; done < 32; done += 8) {
        rest = (rest << u32(clamp(shift - done, 0, 8))) % ticks;
    }
    if frame.seconds < 0 {
        rest = (ticks - rest) % ticks;
    }

    let time = ldexp(f32(rest), -shift) + frame.fraction;
    return period * fract(time / period);
}
