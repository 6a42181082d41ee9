//! Every preset on Mesa and on SwiftShader. Where the two differ, a shader relies on something undefined.

use std::fs;
use std::thread::sleep;
use std::time::Duration;

use image::RgbImage;

use super::on;
use super::setup::Driver;
use crate::support::*;

const MOST_MEMORY_KIB: u64 = 1_000_000_000 / 1024;
/// Means, in 255ths. That of a row shows a thin line, such as a wrong horizon.
const MOST_DIFFERENCE: f64 = 3.0;
const MOST_DIFFERENCE_IN_A_ROW: f64 = 8.0;

#[test]
fn every_preset_looks_the_same_on_both_drivers_within_a_gigabyte() {
    for line in Scratch::new(&[]).expect(0, "list").lines() {
        let preset = line.split(' ').next().unwrap();
        let project = Scratch::new(&[]);
        project.expect(0, &format!("new copy --from {preset}"));
        if preset == "gerstner" {
            replace_sine_hash(&project);
        }
        let mesa = render(&project, preset, Driver::mesa());
        let swiftshader = render(&project, preset, Driver::swiftshader());

        let whole = mean_of_differences(&mesa, &swiftshader);
        let row_length = 3 * mesa.width() as usize;
        let rows = mesa.chunks(row_length).zip(swiftshader.chunks(row_length));
        let worst_row = rows
            .map(|(a, b)| mean_of_differences(a, b))
            .fold(0.0, f64::max);
        let found = format!("{preset} differs by {whole:.2}, and by {worst_row:.2} in one row");
        println!("{found}");
        assert!(whole <= MOST_DIFFERENCE, "{found}");
        assert!(worst_row <= MOST_DIFFERENCE_IN_A_ROW, "{found}");
    }
}

/// Each driver rounds the sine of a large number in its own way. All the rest must agree.
fn replace_sine_hash(project: &Scratch) {
    let file = "copy/sine_noise.wgsl";
    let sine_hash = "fract(43758.5453 * sin(dot(cell, vec2f(127.1, 311.7))))";
    project.replace(file, sine_hash, "random(vec2i(cell), 0u)");
    project.write(file, format!("#include <hash>\n{}", project.text(file)));
}

/// Ends the program as soon as it takes too much memory, before it takes all of the machine's.
fn render(project: &Scratch, preset: &str, driver: Driver) -> RgbImage {
    let arguments = "render copy --size 320x180 --time 2 --frames 2 -o out.png";
    let mut process = on(&[driver], project, arguments).spawn().unwrap();

    let mut peak = 0;
    while process.try_wait().unwrap().is_none() {
        peak = peak_memory_kib(process.id()).unwrap_or(peak);
        if peak > MOST_MEMORY_KIB {
            process.kill().unwrap();
        }
        sleep(Duration::from_millis(10));
    }
    let status = process.wait().unwrap();

    let found = format!("{preset} took {} MiB", peak / 1024);
    println!("{found}");
    assert!((1..=MOST_MEMORY_KIB).contains(&peak), "{found}");
    assert!(status.success(), "{preset}: {status}");
    project.image("out.png")
}

/// `None` once the process has ended.
fn peak_memory_kib(process: u32) -> Option<u64> {
    let status = fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    let (_, rest) = status.split_once("VmHWM:")?;
    rest.split_whitespace().next()?.parse().ok()
}

fn mean_of_differences(a: &[u8], b: &[u8]) -> f64 {
    let differences = a.iter().zip(b).map(|(a, b)| f64::from(a.abs_diff(*b)));
    differences.sum::<f64>() / a.len() as f64
}
