//! Buttons with drawn icons, which need no font and stay sharp at any scale.

use egui::accesskit::Role;
use egui::{
    Color32, Painter, Pos2, Rect, Response, Sense, Shape, Stroke, Ui, Vec2, WidgetInfo, vec2,
};

use super::theme;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Icon {
    Play,
    Pause,
    Step,
    Rewind,
    Reset,
    Eye,
    More,
    Close,
}

impl Icon {
    fn is_of_the_transport(self) -> bool {
        matches!(self, Icon::Play | Icon::Pause | Icon::Step | Icon::Rewind)
    }
}

pub(super) fn button(ui: &mut Ui, icon: Icon, name: &str) -> Response {
    switch(ui, icon, name, false)
}

/// A button that stays lit while it is on.
pub(super) fn switch(ui: &mut Ui, icon: Icon, name: &str, is_on: bool) -> Response {
    let (rect, response) = ui.allocate_exact_size(Vec2::splat(theme::ROW_HEIGHT), Sense::click());
    response.widget_info(|| WidgetInfo::labeled(Role::Button, ui.is_enabled(), name));

    if is_on {
        ui.painter().rect_filled(rect, 4, theme::SELECTED);
    } else if response.hovered() || response.has_focus() {
        ui.painter().rect_filled(rect, 4, theme::RAISED);
    }

    let is_bright = is_on || response.hovered() || icon.is_of_the_transport();
    let pen = Pen {
        painter: ui.painter(),
        centre: rect.center(),
        color: if is_bright { theme::TEXT } else { theme::FAINT },
    };
    pen.draw(icon);
    response
}

/// Draws in points from an icon's centre.
struct Pen<'a> {
    painter: &'a Painter,
    centre: Pos2,
    color: Color32,
}

impl Pen<'_> {
    fn draw(&self, icon: Icon) {
        match icon {
            Icon::Play => self.triangle([vec2(-4.0, -6.0), vec2(6.0, 0.0), vec2(-4.0, 6.0)]),
            Icon::Pause => {
                self.bar(-3.0, 3.0);
                self.bar(3.0, 3.0);
            }
            Icon::Step => {
                self.triangle([vec2(-5.0, -5.5), vec2(3.0, 0.0), vec2(-5.0, 5.5)]);
                self.bar(4.5, 2.0);
            }
            Icon::Rewind => {
                self.triangle([vec2(5.0, 5.5), vec2(-3.0, 0.0), vec2(5.0, -5.5)]);
                self.bar(-4.5, 2.0);
            }
            Icon::Reset => {
                self.curve(|t| 4.5 * Vec2::angled(-2.3 + 5.0 * t));
                self.triangle([vec2(-5.5, -6.0), vec2(-1.0, -1.5), vec2(-5.5, -1.5)]);
            }
            Icon::Eye => {
                for lid in [-4.0, 4.0] {
                    self.curve(|t| vec2(13.0 * t - 6.5, lid * 4.0 * t * (1.0 - t)));
                }
                self.dot(0.0, 1.9);
            }
            Icon::More => {
                for y in [-4.5, 0.0, 4.5] {
                    self.dot(y, 1.3);
                }
            }
            Icon::Close => {
                self.line(vec2(-4.0, -4.0), vec2(4.0, 4.0));
                self.line(vec2(-4.0, 4.0), vec2(4.0, -4.0));
            }
        }
    }

    fn stroke(&self) -> Stroke {
        Stroke::new(1.3, self.color)
    }

    fn triangle(&self, corners: [Vec2; 3]) {
        let points = corners.map(|corner| self.centre + corner).to_vec();
        self.painter
            .add(Shape::convex_polygon(points, self.color, Stroke::NONE));
    }

    fn bar(&self, x: f32, width: f32) {
        let rect = Rect::from_center_size(self.centre + vec2(x, 0.0), vec2(width, 11.0));
        self.painter.rect_filled(rect, 0, self.color);
    }

    fn dot(&self, y: f32, radius: f32) {
        self.painter
            .circle_filled(self.centre + vec2(0.0, y), radius, self.color);
    }

    fn line(&self, from: Vec2, to: Vec2) {
        self.painter
            .line_segment([self.centre + from, self.centre + to], self.stroke());
    }

    /// `point_at` takes 0 to 1.
    fn curve(&self, point_at: impl Fn(f32) -> Vec2) {
        const SEGMENTS: u32 = 16;
        let points = (0..=SEGMENTS)
            .map(|step| self.centre + point_at(step as f32 / SEGMENTS as f32))
            .collect();
        self.painter.line(points, self.stroke());
    }
}
