//! How the window opens: its size, its picture's size, its icon and its name.

use winit::dpi::{LogicalSize, PhysicalSize};
use winit::event_loop::ActiveEventLoop;
use winit::raw_window_handle::{HasWindowHandle, RawWindowHandle};
use winit::window::{Icon, Window, WindowAttributes};

use super::Launch;
use crate::app::state::Sizing;
use crate::files::Diagnostic;
use crate::plan::DEFAULT_SIZE;
use crate::preset::Size;
use crate::project::{Loader, Project};

/// The desktop finds `glisten.desktop` by it.
const APPLICATION_ID: &str = "glisten";
const ICON: &[u8] = include_bytes!("../../../assets/icon.png");
const WINDOW_WITH_PANELS: Size = [1280, 720];
/// The widest dialog just fits.
const LEAST_WITH_PANELS: Size = [720, 480];
/// The height of a title bar and a task bar, in points.
const ROOM_FOR_BARS: u32 = 80;

pub(super) fn create_window(
    event_loop: &ActiveEventLoop,
    launch: &Launch,
) -> Result<Window, Diagnostic> {
    let mut attributes = Window::default_attributes()
        .with_title(APPLICATION_ID)
        .with_window_icon(icon())
        .with_inner_size(window_size(launch))
        .with_maximized(launch.panels && has_small_screen(event_loop));
    if launch.panels {
        attributes = attributes.with_min_inner_size(LogicalSize::<u32>::from(LEAST_WITH_PANELS));
    }
    event_loop
        .create_window(known_to_desktop(attributes))
        .map_err(|error| Diagnostic::new(format!("cannot open a window: {error}")))
}

fn icon() -> Option<Icon> {
    let picture = image::load_from_memory(ICON).ok()?.into_rgba8();
    let (width, height) = picture.dimensions();
    Icon::from_rgba(picture.into_raw(), width, height).ok()
}

/// X11's class and Wayland's application id are one field in winit.
#[cfg(all(unix, not(target_os = "macos")))]
fn known_to_desktop(attributes: WindowAttributes) -> WindowAttributes {
    use winit::platform::x11::WindowAttributesExtX11;
    attributes.with_name(APPLICATION_ID, APPLICATION_ID)
}

#[cfg(windows)]
fn known_to_desktop(attributes: WindowAttributes) -> WindowAttributes {
    use winit::platform::windows::WindowAttributesExtWindows;
    attributes.with_taskbar_icon(icon())
}

/// There, only an application's bundle can give it an icon and an id.
#[cfg(target_os = "macos")]
fn known_to_desktop(attributes: WindowAttributes) -> WindowAttributes {
    attributes
}

pub(super) fn is_on_wayland(window: &Window) -> bool {
    let handle = window.window_handle().map(|handle| handle.as_raw());
    matches!(handle, Ok(RawWindowHandle::Wayland(_)))
}

/// With no panels, a given size is the window's, and the picture follows the window.
pub(super) fn picture_sizing(launch: &Launch) -> Sizing {
    match launch.size {
        Some(size) if launch.panels => Sizing::Fixed(size),
        _ => Sizing::Fit,
    }
}

fn window_size(launch: &Launch) -> winit::dpi::Size {
    if launch.panels {
        return LogicalSize::<u32>::from(WINDOW_WITH_PANELS).into();
    }
    if let Some(size) = launch.size {
        return PhysicalSize::<u32>::from(size).into();
    }
    let size = size_in_pipeline_file(&launch.project).unwrap_or(DEFAULT_SIZE);
    LogicalSize::<u32>::from(size).into()
}

fn size_in_pipeline_file(project: &Project) -> Option<Size> {
    let description = Loader::new(project.clone(), Default::default()).description();
    description.ok()?.size
}

/// There, a title bar and a task bar would push the transport off the bottom.
fn has_small_screen(event_loop: &ActiveEventLoop) -> bool {
    let monitor = event_loop
        .primary_monitor()
        .or_else(|| event_loop.available_monitors().next());
    let Some(monitor) = monitor else {
        return false;
    };
    let screen = monitor.size().to_logical::<u32>(monitor.scale_factor());
    screen.height < WINDOW_WITH_PANELS[1] + ROOM_FOR_BARS
}
