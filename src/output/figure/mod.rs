//! A picture as data, apart from how it is drawn.

mod axes;
mod bitmap;
mod canvas;
mod chart;
mod clip;
mod contour;
mod field;
mod ink;
mod layout;
mod legend;
mod lost;
mod marks;
mod path;
mod pdf;
mod render;
mod scale;
mod scene;
mod sharing;
mod svg;
mod text;
mod ticks;

pub(crate) use contour::{grid_triangles, level_lines};
pub(crate) use lost::GAP;
pub(crate) use render::Inset;
pub(crate) use sharing::share_scales;

use crate::error::{Problem, Result};
use std::fmt;

/// The involute twin beside one design.
pub(crate) const TWIN: Ink = Ink::Twin(6);
/// The widths and heights that a figure may be given, in mm.
const SIZES: std::ops::RangeInclusive<f64> = 30.0..=2000.0;

/// A place, in the units of a panel's axes.
pub(crate) type Point = [f64; 2];

/// A picture of one or more panels, ready to be saved as SVG, PNG or PDF.
///
/// ```
/// let figure = evolute::Design::new().k(3).z1(40).z2(80).mesh()?.action_figure();
/// assert!(figure.titled("").sized(85.0, None)?.to_pdf()?.starts_with(b"%PDF"));
/// # Ok::<(), evolute::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct Figure {
    pub(crate) title: String,
    pub(crate) panels: Vec<Panel>,
    /// How many panels stand side by side.
    pub(crate) columns: usize,
    /// Whether each row of panels has a legend of its own.
    has_row_legends: bool,
    size: Option<Size>,
}

/// A figure's size in print.
#[derive(Debug, Clone, Copy, PartialEq)]
struct Size {
    width_mm: f64,
    height_mm: Option<f64>,
}

impl fmt::Display for Size {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}", self.width_mm)?;
        self.height_mm
            .map_or(Ok(()), |height| write!(f, "x{height}"))
    }
}

/// A panel's letter: a to z, and then aa, bb and so on.
fn letter(place: usize) -> String {
    char::from(b'a' + (place % 26) as u8)
        .to_string()
        .repeat(1 + place / 26)
}

/// One pair of axes. Marks are drawn in order, and clipped to the axes.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Panel {
    pub title: String,
    pub x: Axis,
    pub y: Axis,
    /// One scale for both axes, as geometry needs.
    pub equal: bool,
    pub marks: Vec<Mark>,
    /// Coloured cells under the marks, with a colour bar.
    pub field: Option<Field>,
}

#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Axis {
    /// With its unit.
    pub label: String,
    /// By default, all the marks with a margin.
    pub range: Option<[f64; 2]>,
    /// Axes of one quantity share their range. By default the label names it.
    pub quantity: Option<String>,
    pub logarithmic: bool,
}

/// A mark with a label is listed in the legend, once for each distinct label.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Mark {
    pub label: String,
    pub ink: Ink,
    pub shape: Shape,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Ink {
    /// The n-th colour, dash pattern and marker.
    Series(usize),
    /// The n-th colour, always solid.
    Solid(usize),
    /// The n-th colour, thick.
    Bold(usize),
    /// A curve of the pinion or the wheel, and that gear's own shape.
    Gear(usize),
    GearOutline(usize),
    /// That gear in the involute twin: its colour, thin and dashed.
    GearTwin(usize),
    /// The involute twin of a curve in the n-th colour: thin and dashed.
    Twin(usize),
    /// Thin, grey and dashed: construction lines.
    Guide,
    /// Thin and grey: raw data behind a curve.
    Faint,
    /// Thin and black.
    Plain,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Shape {
    /// A point that is not finite breaks the line.
    Line(Vec<Point>),
    Dots(Vec<Point>),
    /// A line with a marker on each point.
    DottedLine(Vec<Point>),
    /// A closed outline with a pale fill.
    Area(Vec<Point>),
    /// From its tail to its head.
    Arrow([Point; 2]),
    /// Text centred on a point.
    Text(Point, String),
}

/// Values over an area.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Field {
    /// With its unit.
    pub label: String,
    /// Triangles with a value at each corner, drawn as filled contour bands.
    pub triangles: Vec<[(Point, f64); 3]>,
    /// As for an [`Axis`].
    pub range: Option<[f64; 2]>,
    pub quantity: Option<String>,
}

impl Field {
    pub fn new(label: impl Into<String>, triangles: Vec<[(Point, f64); 3]>) -> Self {
        Self {
            label: label.into(),
            triangles,
            ..Self::default()
        }
    }
}

impl Shape {
    pub fn points(&self) -> &[Point] {
        match self {
            Self::Line(points)
            | Self::Dots(points)
            | Self::DottedLine(points)
            | Self::Area(points) => points,
            Self::Arrow(ends) => ends,
            Self::Text(point, _) => std::slice::from_ref(point),
        }
    }

    fn mapped(&self, map: impl Fn(Point) -> Point) -> Self {
        let points = self.points().iter().copied().map(&map).collect();
        match self {
            Self::Line(_) => Self::Line(points),
            Self::Dots(_) => Self::Dots(points),
            Self::DottedLine(_) => Self::DottedLine(points),
            Self::Area(_) => Self::Area(points),
            Self::Arrow(ends) => Self::Arrow(ends.map(map)),
            Self::Text(point, text) => Self::Text(map(*point), text.clone()),
        }
    }
}

impl Figure {
    pub(crate) fn new(title: impl Into<String>, columns: usize, mut panels: Vec<Panel>) -> Self {
        share_scales(&mut panels);
        Self {
            title: title.into(),
            panels,
            columns,
            has_row_legends: false,
            size: None,
        }
    }

    pub(crate) fn with_row_legends(self) -> Self {
        Self {
            has_row_legends: true,
            ..self
        }
    }

    /// The same under another title. An empty one leaves the title out.
    #[must_use]
    pub fn titled(self, title: impl Into<String>) -> Self {
        Self {
            title: title.into(),
            ..self
        }
    }

    /// The same at a printed size in mm. With no height, that follows from the width.
    ///
    /// Its text is then 7 pt or more, and its panels stand in as many columns as there is room for.
    pub fn sized(self, width_mm: f64, height_mm: Option<f64>) -> Result<Self> {
        Self::check_size(width_mm, height_mm)?;
        Ok(Self {
            size: Some(Size {
                width_mm,
                height_mm,
            }),
            ..self
        })
    }

    /// Fails if no figure can have this size.
    #[doc(hidden)]
    pub fn check_size(width_mm: f64, height_mm: Option<f64>) -> Result<()> {
        if height_mm
            .iter()
            .chain([&width_mm])
            .all(|length| SIZES.contains(length))
        {
            return Ok(());
        }
        let message = format!("must be from {} to {} mm", SIZES.start(), SIZES.end());
        Err(Problem::about("size", message)
            .with_value(Size {
                width_mm,
                height_mm,
            })
            .into())
    }

    /// Only the panels with these letters, such as `a,c`. They are lettered anew.
    pub fn only(self, letters: &str) -> Result<Self> {
        let panel = |wanted: &str| {
            let place = (0..self.panels.len())
                .find(|&place| letter(place).eq_ignore_ascii_case(wanted.trim()));
            let message = format!(
                "must be letters from a to {}, as in a,c",
                letter(self.panels.len().max(1) - 1)
            );
            place
                .map(|place| self.panels[place].clone())
                .ok_or_else(|| Problem::about("panels", message).with_value(letters))
        };
        let panels = letters
            .split(',')
            .map(panel)
            .collect::<std::result::Result<_, _>>()?;
        Ok(Self { panels, ..self })
    }
}

impl Panel {
    pub fn new(x: impl Into<String>, y: impl Into<String>) -> Self {
        let axis = |label| Axis {
            label,
            ..Axis::default()
        };
        Self {
            x: axis(x.into()),
            y: axis(y.into()),
            ..Self::default()
        }
    }

    pub fn titled(self, title: impl Into<String>) -> Self {
        Self {
            title: title.into(),
            ..self
        }
    }

    pub fn add(&mut self, label: impl Into<String>, ink: Ink, shape: Shape) {
        self.marks.push(Mark {
            label: label.into(),
            ink,
            shape,
        });
    }
}
