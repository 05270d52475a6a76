//! The curves that a CAD program shows in the model space of a DXF drawing in text, as points.
//!
//! A file is a list of tags, each a group code and a value on two lines. Autodesk's DXF Reference gives the codes.
//! The crate `dxf` would be a sixth of the whole build, and evaluates no curve.

mod curves;
mod records;
mod space;
mod spline;
#[cfg(test)]
mod tests;

use curves::Curve;
pub use records::decoded;
use records::{Record, Result, folded, problem, records, shown};
use space::{Axes, Vector, length, sum};
use std::collections::{BTreeSet, HashMap};

type Point = [f64; 2];

/// The most points and placed entities, and the deepest nesting of blocks.
const MAX_POINTS: usize = 2_000_000;
const MAX_NESTING: usize = 8;
/// Room for that many points as the vertices of old polylines, which take the most text.
pub const MAX_MEGABYTES: u64 = 400;

/// The units of `$INSUNITS` from 1 on, with their lengths in mm. Astronomical ones are taken as no unit.
#[rustfmt::skip]
const UNITS: [Option<Unit>; 24] = [
    unit("in", 25.4), unit("ft", 304.8), unit("miles", 1_609_344.0), unit("mm", 1.0), unit("cm", 10.0), unit("m", 1e3),
    unit("km", 1e6), unit("µin", 25.4e-6), unit("mil", 25.4e-3), unit("yd", 914.4), unit("Å", 1e-7), unit("nm", 1e-6),
    unit("µm", 1e-3), unit("dm", 1e2), unit("dam", 1e4), unit("hm", 1e5), None, None, None, None,
    unit("US survey feet", 12.0 * SURVEY_INCH), unit("US survey inches", SURVEY_INCH),
    unit("US survey yards", 36.0 * SURVEY_INCH), unit("US survey miles", 63_360.0 * SURVEY_INCH),
];
const SURVEY_INCH: f64 = 1e3 / 39.37;

/// A unit of length.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Unit {
    pub name: &'static str,
    pub mm: f64,
}

const fn unit(name: &'static str, mm: f64) -> Option<Unit> {
    Some(Unit { name, mm })
}

/// Points that follow each other along a line.
#[derive(Debug, Clone, Default)]
pub struct Chain {
    pub layer: String,
    pub points: Vec<Point>,
    /// Those that were taken from inside an arc or a spline, which only comes near the true curve.
    pub sampled: Vec<Point>,
    /// Whether it is a single line or arc, as a center line or a pitch arc is.
    pub is_plain: bool,
}

#[derive(Debug, Clone, Copy)]
pub struct Circle {
    pub center: Point,
    pub radius: f64,
}

pub struct Drawing {
    /// One for each entity.
    pub pieces: Vec<Chain>,
    pub circles: Vec<Circle>,
    pub unit: Option<Unit>,
    /// What was not read, and could hold a gear.
    pub passed_over: BTreeSet<&'static str>,
}

#[derive(Clone, Copy, Default)]
struct Layer {
    is_off: bool,
    /// A frozen layer also hides the whole of each block that is inserted on it.
    is_frozen: bool,
}

/// Where the entities of a block, or of the model, stand.
struct Context<'a> {
    axes: Axes,
    /// The layer that those on layer 0 take.
    layer: &'a str,
    nesting: usize,
}

struct Entity<'a> {
    kind: &'a str,
    layer: &'a str,
    curve: Curve,
}

/// Gathers the entities that are shown.
#[derive(Default)]
struct Model<'a> {
    /// Each block by its folded name, from its own first record on.
    blocks: HashMap<String, &'a [Record<'a>]>,
    layers: HashMap<String, Layer>,
    entities: Vec<Entity<'a>>,
    /// The center and the radius of each.
    circles: Vec<(Vector, f64)>,
    passed_over: BTreeSet<&'static str>,
    /// The number of points and entities so far, which [`MAX_POINTS`] limits.
    work: usize,
}

/// What an entity is that could hold a gear's outline and is not read.
fn unread_sort(entity: &Record) -> Option<&'static str> {
    const MESHES: i32 = 16 | 64;
    match entity.kind {
        "HATCH" | "MPOLYGON" => Some("hatches"),
        "REGION" | "3DSOLID" | "BODY" | "SURFACE" | "PLANESURFACE" => Some("regions and solids"),
        "3DFACE" | "MESH" => Some("meshes"),
        "POLYLINE" if entity.has_flag(MESHES) => Some("meshes"),
        "IMAGE" | "PDFUNDERLAY" | "OLE2FRAME" | "ACAD_PROXY_ENTITY" => {
            Some("pictures and objects of other programs")
        }
        _ => None,
    }
}

impl<'a> Model<'a> {
    fn count(&mut self, work: usize, entity: &Record, context: &Context) -> Result<()> {
        self.work += work;
        if self.work <= MAX_POINTS && context.nesting <= MAX_NESTING {
            return Ok(());
        }
        let message = format!(
            "a drawing has at most {MAX_POINTS} points, in blocks nested {MAX_NESTING} deep"
        );
        Err(problem(entity.line, message))
    }

    /// Why an entity on this layer is not shown in the model, if it is not.
    fn hidden(&self, entity: &Record, layer: &str) -> Option<&'static str> {
        let layer = self.layers.get(&folded(layer)).copied().unwrap_or_default();
        if entity.text(67) == Some("1") {
            Some("paper space")
        } else if entity.text(60) == Some("1") {
            Some("invisible entities")
        } else if layer.is_frozen || layer.is_off && entity.kind != "INSERT" {
            Some("layers that are frozen or off")
        } else {
            None
        }
    }

    fn add(&mut self, entities: &'a [Record<'a>], context: &Context<'a>) -> Result<()> {
        for (index, entity) in entities.iter().enumerate() {
            // These belong to the entity before them.
            if ["VERTEX", "SEQEND", "ATTRIB"].contains(&entity.kind) {
                continue;
            }
            self.count(1, entity, context)?;
            let own_layer = entity.text(8).filter(|&layer| layer != "0");
            let layer = own_layer.unwrap_or(context.layer);
            if let Some(sort) = self.hidden(entity, layer).or_else(|| unread_sort(entity)) {
                self.passed_over.insert(sort);
            } else if entity.kind == "INSERT" {
                self.insert(entity, &Context { layer, ..*context })?;
            } else if entity.kind == "CIRCLE" {
                let axes = context.axes.around(&Axes::of(entity));
                let radius = entity.number(40, 0.0) * length(axes.axes[0]);
                self.circles.push((axes.place(entity.point(10)), radius));
            } else {
                let curve = curves::read(entity, &entities[index + 1..])
                    .map_err(|fault| problem(entity.line, fault))?;
                self.count(curve.points.len().saturating_sub(1), entity, context)?;
                self.entities.push(Entity {
                    kind: entity.kind,
                    layer,
                    curve: curve.placed(&context.axes),
                });
            }
        }
        Ok(())
    }

    /// Adds the block that an INSERT names, once for each of its rows and columns.
    fn insert(&mut self, entity: &Record, context: &Context<'a>) -> Result<()> {
        const EXTERNAL: i32 = 4;
        let block = entity
            .text(2)
            .and_then(|name| self.blocks.get(&folded(name)));
        let Some(&block) = block.filter(|block| !block[0].has_flag(EXTERNAL)) else {
            self.passed_over.insert("blocks that are not in the file");
            return Ok(());
        };
        let (sin, cos) = entity.number(50, 0.0).to_radians().sin_cos();
        let turned = Axes {
            origin: entity.point(10),
            axes: [[cos, sin, 0.0], [-sin, cos, 0.0], [0.0, 0.0, 1.0]],
        };
        let turned = context.axes.around(&Axes::of(entity)).around(&turned);
        let scales = [41, 42, 43].map(|code| entity.number(code, 1.0));
        let base = block[0].point(10);
        let [columns, rows] = [70, 71].map(|code| entity.number(code, 1.0).max(1.0) as u32);
        let [across, up] = [44, 45].map(|code| entity.number(code, 0.0));
        for (row, column) in (0..rows).flat_map(|row| (0..columns).map(move |column| (row, column)))
        {
            let step = [across * f64::from(column), up * f64::from(row), 0.0];
            let scaled = Axes {
                origin: [0, 1, 2].map(|axis| step[axis] - scales[axis] * base[axis]),
                axes: [0, 1, 2].map(|axis| sum([0.0; 3], scales[axis], Axes::WORLD.axes[axis])),
            };
            let inner = Context {
                axes: turned.around(&scaled),
                layer: context.layer,
                nesting: context.nesting + 1,
            };
            self.count(1, entity, &inner)?;
            self.add(&block[1..], &inner)?;
        }
        Ok(())
    }

    /// The entities as they are seen in their true shape.
    fn flattened(mut self, unit: Option<Unit>) -> Drawing {
        let view = Axes::facing(self.entities.iter().flat_map(|entity| &entity.curve.points));
        let seen = |points: &[Vector]| points.iter().map(|&point| view.seen(point)).collect();
        let mut pieces = Vec::new();
        for Entity { kind, layer, curve } in self.entities {
            if !view.is_flat(curve.points.iter()) {
                self.passed_over
                    .insert("curves that are not in the xy plane");
                continue;
            }
            pieces.push(Chain {
                layer: shown(layer),
                points: seen(&curve.points),
                sampled: seen(&curve.sampled),
                is_plain: ["LINE", "ARC"].contains(&kind),
            });
        }
        let circle = |&(center, radius): &(Vector, f64)| Circle {
            center: view.seen(center),
            radius,
        };
        Drawing {
            pieces,
            circles: self.circles.iter().map(circle).collect(),
            unit,
            passed_over: self.passed_over,
        }
    }
}

/// Reads the lines, arcs, ellipses, polylines, splines and points, those in blocks too. Text and dimensions are
/// passed over.
pub fn read(text: &str) -> Result<Drawing> {
    const FROZEN: i32 = 1;
    let records = records(text)?;
    let section = |name: &str| {
        let mut sections = records.split(|record| record.kind == "ENDSEC");
        let is_named = |first: &Record| first.text(2) == Some(name);
        sections
            .find(|section| section.first().is_some_and(is_named))
            .unwrap_or_default()
    };
    let mut model = Model::default();
    let defined = section("BLOCKS").get(1..).unwrap_or_default();
    for block in defined.split(|record| record.kind == "ENDBLK") {
        if let Some(name) = block.first().and_then(|first| first.text(2)).map(folded) {
            if name.starts_with("*PAPER_SPACE") && block.len() > 1 {
                model.passed_over.insert("paper space");
            }
            model.blocks.insert(name, block);
        }
    }
    for record in section("TABLES")
        .iter()
        .filter(|record| record.kind == "LAYER")
    {
        let layer = Layer {
            is_off: record.number(62, 7.0) < 0.0,
            is_frozen: record.has_flag(FROZEN),
        };
        model
            .layers
            .insert(folded(record.text(2).unwrap_or_default()), layer);
    }
    let context = Context {
        axes: Axes::WORLD,
        layer: "0",
        nesting: 0,
    };
    model.add(section("ENTITIES").get(1..).unwrap_or_default(), &context)?;
    let code = section("HEADER")
        .first()
        .and_then(|header| header.variable("$INSUNITS"));
    let unit = code.and_then(|code| *UNITS.get(code.parse::<usize>().ok()?.checked_sub(1)?)?);
    Ok(model.flattened(unit))
}
