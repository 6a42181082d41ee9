//! Buttons with drawn icons, which need no font and stay sharp at any scale.

use egui::{Color32, Painter, Pos2, Response, Sense, Shape, Stroke, Ui, Vec2, vec2};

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

pub(super) fn button(ui: &mut Ui, icon: Icon, is_on: bool, name: &str) -> Response {
    let (rect, response) = ui.allocate_exact_size(Vec2::splat(20.0), Sense::click());
    response.widget_info(|| {
        egui::WidgetInfo::labeled(egui::accesskit::Role::Button, ui.is_enabled(), name)
    });
    if response.hovered() || response.has_focus() || is_on {
        ui.painter().rect_filled(
            rect,
            4,
            if is_on {
                theme::SELECTED
            } else {
                theme::RAISED
            },
        );
    }
    let is_transport = matches!(icon, Icon::Play | Icon::Pause | Icon::Step | Icon::Rewind);
    paint(
        ui.painter(),
        icon,
        rect.center(),
        if response.hovered() || is_on || is_transport {
            theme::TEXT
        } else {
            theme::FAINT
        },
    );
    response
}

fn paint(painter: &Painter, icon: Icon, centre: Pos2, color: Color32) {
    let at = |x: f32, y: f32| centre + vec2(x, y);
    let stroke = Stroke::new(1.3, color);
    let triangle = |corners: [Pos2; 3]| {
        _ = painter.add(Shape::convex_polygon(corners.into(), color, Stroke::NONE))
    };
    let bar = |x: f32, width: f32| {
        _ = painter.rect_filled(
            egui::Rect::from_center_size(at(x, 0.0), vec2(width, 11.0)),
            0,
            color,
        )
    };
    let curve = |point: &dyn Fn(f32) -> Pos2| {
        _ = painter.line(
            (0..=16).map(|step| point(step as f32 / 16.0)).collect(),
            stroke,
        )
    };
    match icon {
        Icon::Play => triangle([at(-4.0, -6.0), at(6.0, 0.0), at(-4.0, 6.0)]),
        Icon::Pause => [-3.0, 3.0].into_iter().for_each(|x| bar(x, 3.0)),
        Icon::Step => {
            triangle([at(-5.0, -5.5), at(3.0, 0.0), at(-5.0, 5.5)]);
            bar(4.5, 2.0);
        }
        Icon::Rewind => {
            triangle([at(5.0, 5.5), at(-3.0, 0.0), at(5.0, -5.5)]);
            bar(-4.5, 2.0);
        }
        Icon::Reset => {
            curve(&|share| centre + 4.5 * Vec2::angled(-2.3 + 5.0 * share));
            triangle([at(-5.5, -6.0), at(-1.0, -1.5), at(-5.5, -1.5)]);
        }
        Icon::Eye => {
            for lid in [-4.0, 4.0] {
                curve(&|share| at(13.0 * share - 6.5, lid * 4.0 * share * (1.0 - share)));
            }
            painter.circle_filled(centre, 1.9, color);
        }
        Icon::More => [-4.5, 0.0, 4.5]
            .into_iter()
            .for_each(|y| _ = painter.circle_filled(at(0.0, y), 1.3, color)),
        Icon::Close => [-4.0, 4.0]
            .into_iter()
            .for_each(|y| _ = painter.line_segment([at(-4.0, y), at(4.0, -y)], stroke)),
    }
}
