//! Saves from every kind of editor, seen through `render --watch`.

#[cfg(unix)]
mod slow;

use std::fs;
use std::io::Write;
use std::process::Command;

use crate::support::running::{Running, eventually};
use crate::support::*;

fn level(value: u8) -> String {
    format!("const LEVEL = {value}.0 / 255.0;")
}

fn watched() -> (Scratch, Running) {
    let project = Scratch::new(&[
        (
            "work/pipeline.ron",
            r#"(passes: [(name: "p", shader: "p.wgsl")])"#,
        ),
        (
            "work/p.wgsl",
            &fragment(
                "#include \"lib/level.wgsl\"\nvar<uniform> green: f32;",
                "vec4f(LEVEL, green, 0.0, 1.0)",
            ),
        ),
        ("work/lib/level.wgsl", &level(1)),
    ]);
    let running = Running::start(&mut project.glisten("render work --watch --size 2x2 -o out.png"));
    running.next("ready");
    (project, running)
}

#[track_caller]
fn shows(project: &Scratch, value: u8) {
    eventually(value, || project.image("out.png").get_pixel(0, 0)[0]);
}

/// As an editor does on Windows, where a file may refuse to go while glisten reads it.
fn retry(change: impl Fn() -> std::io::Result<()>) {
    eventually(Ok(()), || change().map_err(|error| error.kind()));
}

#[test]
fn every_way_of_saving_arrives_and_the_last_save_wins() {
    let (project, _running) = watched();
    let (name, path) = ("work/lib/level.wgsl", project.path("work/lib/level.wgsl"));
    let in_place = |text: String| {
        fs::File::options()
            .write(true)
            .open(&path)
            .unwrap()
            .write_all(text.as_bytes())
            .unwrap()
    };
    let truncate_then_write = |text: String| {
        let mut file = fs::File::create(&path).unwrap();
        std::thread::sleep(std::time::Duration::from_millis(30));
        file.write_all(text.as_bytes()).unwrap();
    };
    let write_then_rename = |text: String| {
        project.write("work/lib/.tmp", text);
        retry(|| fs::rename(project.path("work/lib/.tmp"), &path));
    };
    let rename_away = |text: String| {
        fs::rename(&path, project.path("work/lib/level.wgsl~")).unwrap();
        project.write(name, text);
        fs::remove_file(project.path("work/lib/level.wgsl~")).unwrap();
    };
    let replace_the_folder = |text: String| {
        retry(|| fs::remove_dir_all(project.path("work/lib")));
        project.write(name, text);
    };
    let styles: [&dyn Fn(String); 5] = [
        &in_place,
        &truncate_then_write,
        &write_then_rename,
        &rename_away,
        &replace_the_folder,
    ];
    for (value, save) in (100..).zip(styles.iter().chain(&styles)) {
        save(level(value));
        shows(&project, value);
    }
    (200..=240).for_each(|value| styles[usize::from(value) % 5](level(value)));
    shows(&project, 240);
}

#[cfg(unix)]
#[test]
fn a_save_through_a_link_arrives_and_so_does_a_new_link() {
    let (project, _running) = watched();
    for (folder, value) in [("one", 10), ("two", 20)] {
        project.write(&format!("{folder}/real.wgsl"), level(value));
        fs::remove_file(project.path("work/lib/level.wgsl")).unwrap();
        std::os::unix::fs::symlink(
            format!("../../{folder}/real.wgsl"),
            project.path("work/lib/level.wgsl"),
        )
        .unwrap();
        shows(&project, value);
        project.write(&format!("{folder}/real.wgsl"), level(value + 1));
        shows(&project, value + 1);
    }
}

#[test]
fn a_git_checkout_of_many_files_arrives() {
    let (project, _running) = watched();
    let git = |arguments: &str| {
        let identity =
            "-c user.name=test -c user.email=test@example.invalid -c commit.gpgsign=false"
                .split(' ');
        assert!(
            Command::new("git")
                .args(identity.chain(arguments.split(' ')))
                .current_dir(project.path("work"))
                .output()
                .unwrap()
                .status
                .success()
        );
    };
    [
        "init -b first",
        "add .",
        "commit -m first",
        "checkout -b second",
        "rm -r lib",
    ]
    .into_iter()
    .for_each(git);
    (0..20).for_each(|at| {
        project.write(
            &format!("work/new/{at}.wgsl"),
            format!("#include \"{}.wgsl\"", at + 1),
        )
    });
    project.write("work/new/20.wgsl", level(2));
    project.replace("work/p.wgsl", "lib/level", "new/0");
    ["add .", "commit -m second"].into_iter().for_each(git);
    for (branch, value) in [("first", 1), ("second", 2), ("first", 1)] {
        git(&format!("checkout {branch}"));
        shows(&project, value);
    }
}

#[test]
fn a_missing_picture_is_waited_for_and_then_watched() {
    let (project, running) = watched();
    project.write(
        "work/show.wgsl",
        fragment(
            "var photo: texture_2d<f32>;",
            "textureLoad(photo, vec2i(0), 0)",
        ),
    );
    project.write("work/pipeline.ron", r#"(textures: { "photo": (file: "not/yet/photo.png") }, passes: [(name: "p", shader: "show.wgsl", once: true)])"#);
    assert!(
        running.next("error")["message"]
            .as_str()
            .unwrap()
            .contains("cannot find")
    );
    fs::create_dir_all(project.path("work/not/yet")).unwrap();
    for value in [70, 80] {
        image::GrayImage::from_pixel(1, 1, [value].into())
            .save(project.path("work/not/yet/photo.png"))
            .unwrap();
        shows(&project, value);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn memory_stays_flat_over_a_thousand_reloads() {
    let (project, running) = watched();
    let mut kibibytes = Vec::new();
    for reload in 0..1100 {
        match reload % 10 {
            0 => project.write("work/lib/level.wgsl", level((reload / 10 % 3 + 2) as u8)),
            _ => project.write(
                "work/pipeline.ron",
                format!(r#"(passes: [(name: "p{reload}", shader: "p.wgsl", params: {{ "green": 0.{reload} }})])"#),
            ),
        }
        running.next("reload");
        kibibytes.extend((reload % 1000 == 99).then(|| running.status("VmRSS")));
    }
    println!("resident after 100 and 1,100 reloads: {kibibytes:?} KiB");
    assert!(kibibytes[1] < kibibytes[0] + 8 * 1024, "{kibibytes:?}");
}
