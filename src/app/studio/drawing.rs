//! One frame of the studio's picture, with the thumbnails and readings that ride on it.

use std::time::Instant;

use super::Studio;
use crate::app::clock::today;
use crate::gpu::{GpuImage, Observer, Tap};

impl Studio {
    /// Draws the pipeline's next frame, if there is one to draw, and what the panels want of it.
    pub fn advance(&mut self) {
        let (gpu, time_runs) = (
            self.renderer.gpu.clone(),
            self.clock.is_running() && !self.plan().steps.is_empty(),
        );
        self.measure_pace(time_runs);
        let size = self.viewer.drawn_size(self.plan(), gpu.max_side());
        if size != self.renderer.size() {
            self.live.set_picture_size(size);
            self.is_stale = true;
        }
        self.renderer
            .resize(size, self.viewer.display_scale * self.viewer.scale as f32);
        let is_stale = std::mem::take(&mut self.is_stale);
        if is_stale && !time_runs {
            self.thumbnails.invalidate();
            self.gauges.invalidate();
        }
        let (wants_thumbnails, to_copy) = (
            self.thumbnails.schedule(time_runs),
            self.viewer.pass_to_copy(self.renderer.plan()),
        );
        let mut tap = |encoder: &mut wgpu::CommandEncoder, pass: &str, output: &GpuImage| {
            self.thumbnails.draw(&gpu, encoder, pass, output);
            if to_copy.as_deref() == Some(pass) && (time_runs || is_stale) {
                self.viewer.copy_pass(&gpu, encoder, output);
            }
        };
        let tap: Option<&mut Tap<'_>> = if wants_thumbnails || to_copy.is_some() {
            Some(&mut tap)
        } else {
            None
        };
        let wants_times = std::mem::take(&mut self.gauges.wants_times);
        if self.renderer.plan().steps.is_empty() {
            // Time starts with the picture, not with the window.
            self.clock.rest();
        } else if time_runs || is_stale {
            let timer = self.gauges.timer.as_mut().filter(|_| wants_times);
            self.input.date = Some(today());
            self.renderer.draw(
                self.clock.tick(Instant::now()),
                &self.input,
                Observer { timer, tap },
            );
            self.input.end_frame();
        } else {
            self.clock.rest();
            tap.into_iter().for_each(|tap| self.renderer.revisit(tap));
        }
        if self.viewer.lens.is_some() {
            self.gauges
                .inspect(&gpu, self.viewer.image(&self.renderer), time_runs);
        }
    }

    fn measure_pace(&mut self, time_runs: bool) {
        let now = Instant::now();
        if let Some(last) =
            std::mem::replace(&mut self.last_frame, time_runs.then_some(now)).filter(|_| time_runs)
        {
            let seconds = (now - last).as_secs_f64();
            self.frame_seconds += (seconds - self.frame_seconds) * (4.0 * seconds).clamp(0.1, 1.0);
            if self.viewer.automatic_scale {
                self.viewer.scale = self.governor.next_scale(self.viewer.scale, seconds);
            }
        }
    }
}
