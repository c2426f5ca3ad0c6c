//! Sets a title and a legend beside a plot.

use kurbo::{Line, Point, Rect, Size, Vec2};

use super::scene::{Anchor, Paint, Scene, Type};
use super::{Inspection, parts, style};

const WIDTH: f64 = 170.0;
const MARGIN: f64 = 24.0;
const LEADING: f64 = 24.0;
/// A longer name might not fit above the legend even in small type.
const LONGEST_NAME: usize = 22;
/// The room that each character of the title is given, as a share of the type's size.
const TITLE_ADVANCE: f64 = 0.66;

pub fn annotate(plot: Scene, glyph: &Inspection) -> Scene {
    let mut legend = Legend { scene: Scene::default(), y: 0.0 };
    legend.heading(glyph);
    let subject = if let Some(labels) = glyph.shown_labels() {
        parts::list(&mut legend, labels);
        "parts"
    } else {
        legend.discs(glyph);
        legend.marks(glyph.fit.is_some());
        "discs"
    };

    let size =
        Size::new(plot.size.width + WIDTH + 2.0 * MARGIN, plot.size.height.max(legend.y + MARGIN) + MARGIN);
    let at_size = glyph.fit.as_ref().map_or(String::new(), |fit| format!(" at {} ppem", fit.ppem));
    let mut page =
        Scene { size, title: format!("The {subject} of {}{at_size}", glyph.name), marks: Vec::new() };
    page.path(size.to_rect(), style::PAPER);
    page.place(legend.scene, Vec2::new(plot.size.width + MARGIN, MARGIN));
    let top = ((size.height - plot.size.height) / 2.0).round();
    page.place(plot, Vec2::new(MARGIN / 2.0, top));
    page
}

pub struct Legend {
    pub scene: Scene,
    /// The baseline of the last row.
    y: f64,
}

impl Legend {
    fn heading(&mut self, glyph: &Inspection) {
        let mut name: String = glyph.name.chars().take(LONGEST_NAME).collect();
        if name != glyph.name {
            name += "...";
        }
        let size = style::TITLE.size.min(WIDTH / (TITLE_ADVANCE * name.chars().count() as f64));
        self.y += 32.0;
        self.scene.text(name, (0.0, self.y), Type { size, ..style::TITLE });
        let facts = match &glyph.fit {
            Some(fit) => format!("Glyph {} at {} ppem", glyph.id, fit.ppem),
            None => format!("Glyph {}, {} points", glyph.id, glyph.shape.points.len()),
        };
        self.note(&facts);
        self.rule();
    }

    pub fn note(&mut self, text: &str) {
        self.y += 22.0;
        self.scene.text(text, (0.0, self.y), style::NOTE);
    }

    pub fn rule(&mut self) {
        self.y += 18.0;
        self.scene.path(Line::new((0.0, self.y), (WIDTH, self.y)), style::GRID);
        self.y += 2.0;
    }

    /// Adds a row, and returns where its symbol goes.
    pub fn row(&mut self, label: &str) -> Point {
        self.y += LEADING;
        self.scene.text(label, (30.0, self.y), style::LABEL);
        Point::new(10.0, self.y - 4.5)
    }

    pub fn line(&mut self, label: &str, paint: Paint) -> Point {
        let at = self.row(label);
        self.scene.path(Line::new(at - (9.0, 0.0), at + (9.0, 0.0)), paint);
        at
    }

    fn discs(&mut self, glyph: &Inspection) {
        for kind in style::KINDS {
            let (name, colour) = style::name_and_colour(kind);
            let at = self.row(name);
            self.scene.circle(at, 7.5, style::disc(colour));
            let count = glyph.discs.iter().filter(|disc| disc.kind == kind).count();
            self.scene.text(count.to_string(), (WIDTH, self.y), Type { anchor: Anchor::End, ..style::NOTE });
        }
        self.rule();
    }

    fn marks(&mut self, fitted: bool) {
        let at = self.line("Link to a point", style::link(style::NOTE.colour));
        style::bead(&mut self.scene, at + (7.0, 0.0), style::NOTE.colour);
        if fitted {
            self.line("Hinted outline", style::OUTLINE);
            self.line("Unhinted outline", style::UNHINTED);
            let at = self.row("Lit pixel");
            self.scene.path(Rect::from_center_size(at, (15.0, 15.0)), style::LIT);
            let at = self.row("Gives way if smooth");
            self.scene.circle(at, style::RING, style::GAVE_WAY);
        } else {
            self.line("Skeleton", style::TRUNK);
            self.line("Branch to a corner", style::TWIG);
        }
        for (label, on_curve) in [("On-curve point", true), ("Off-curve point", false)] {
            let at = self.row(label);
            style::stored_point(&mut self.scene, at, on_curve);
        }
    }
}
