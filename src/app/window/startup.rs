//! How the window opens: its size, its icon and its name.

use winit::dpi::{LogicalSize, PhysicalSize};
use winit::event_loop::ActiveEventLoop;
use winit::raw_window_handle::{HasWindowHandle, RawWindowHandle};
use winit::window::{Icon, Window, WindowAttributes};

use super::Launch;
use super::arrangement::Arrangement;
use crate::files::Diagnostic;
use crate::plan::DEFAULT_SIZE;
use crate::preset::Size;
use crate::project::{Loader, Project};

/// The desktop finds `glisten.desktop` by it.
const APPLICATION_ID: &str = "glisten";
const ICON: &[u8] = include_bytes!("../../../assets/icon.png");
/// The widest dialog just fits.
const LEAST_WITH_PANELS: Size = [720, 480];
const UNKNOWN_MONITOR: Size = [1920, 1080];
/// The height of a title bar and a task bar, in points.
const ROOM_FOR_BARS: u32 = 80;

pub(super) fn create_window(
    event_loop: &ActiveEventLoop,
    launch: &Launch,
    arrangement: &Arrangement,
) -> Result<Window, Diagnostic> {
    let attributes = Window::default_attributes()
        .with_title(APPLICATION_ID)
        .with_window_icon(icon());
    let attributes = if launch.panels {
        let (size, fills_monitor) = fit(arrangement.size, monitor_size(event_loop));
        attributes
            .with_inner_size(LogicalSize::<u32>::from(size))
            .with_min_inner_size(LogicalSize::<u32>::from(LEAST_WITH_PANELS))
            .with_maximized(arrangement.is_maximized || fills_monitor)
    } else {
        attributes.with_inner_size(size_without_panels(launch))
    };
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

fn size_without_panels(launch: &Launch) -> winit::dpi::Size {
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

/// In points.
fn monitor_size(event_loop: &ActiveEventLoop) -> Size {
    let monitor = event_loop
        .primary_monitor()
        .or_else(|| event_loop.available_monitors().next());
    let Some(monitor) = monitor.filter(|monitor| monitor.size().height > 0) else {
        return UNKNOWN_MONITOR;
    };
    let size = monitor.size().to_logical::<u32>(monitor.scale_factor());
    size.into()
}

/// Also says whether to maximise it, since a title bar and a task bar would push the transport off the
/// bottom.
fn fit(wanted: Size, monitor: Size) -> (Size, bool) {
    let size = [0, 1].map(|axis| wanted[axis].min(monitor[axis]).max(LEAST_WITH_PANELS[axis]));
    (size, size[1] + ROOM_FOR_BARS > monitor[1])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_remembered_size_fits_todays_monitor() {
        assert_eq!(fit([1600, 900], [1920, 1080]), ([1600, 900], false));
        assert_eq!(fit([3400, 900], [1920, 1080]), ([1920, 900], false));
        assert_eq!(fit([u32::MAX; 2], [1366, 768]), ([1366, 768], true));
        assert_eq!(fit([1280, 720], [1366, 768]), ([1280, 720], true));
        assert_eq!(fit([0, 0], [1920, 1080]), ([720, 480], false));
    }
}
