//! Every function and method, with its exact signature.

#![allow(clippy::type_complexity, reason = "each signature is spelled out in full")]

use std::path::Path;

use skelhint::*;

type Fallible<T> = Result<T, Error>;

const _: fn(&[u8], &Options) -> Fallible<Hinted> = hint;
const _: fn(&[&[u8]], &Options) -> Fallible<Vec<Hinted>> = hint_family;
const _: fn(&[u8], &Options, FileOptions) -> Fallible<FontFile> = hint_file;
const _: fn(&[(&[u8], FileOptions)], &Options) -> Fallible<Vec<FontFile>> = hint_file_family;
const _: fn(&[u8], FileOptions, Option<i64>) -> Fallible<FontFile> = dehint;
const _: fn(&[u8], usize) -> Fallible<Vec<u8>> = to_truetype;
const _: fn(&[u8], &str) -> Fallible<Vec<u8>> = add_family_suffix;
const _: fn(&[u8]) -> Fallible<Option<String>> = ttfautohint_table;
const _: fn(&[u8], &CheckOptions) -> Fallible<CheckReport> = check;
const _: fn(&Source, &CompareOptions) -> Fallible<Comparison> = compare;
const _: fn(&[Source], &ProofOptions) -> Fallible<String> = proof;
const _: fn(&[u8], &Subject, &RenderOptions) -> Fallible<Rendering> = render;
const _: fn(&Source, &PenOptions) -> Fallible<Handwriting> = pen;

const _: fn(&Handwriting, &Options) -> Fallible<(Strategy, Hinted)> = Handwriting::hint_best;

const _: fn(&[u8]) -> Option<Format> = Format::of_content;
const _: fn(&Path) -> Option<Format> = Format::of_path;
const _: fn(Format) -> &'static str = Format::extension;

const _: fn(&[u8], &GlyphQuery) -> Fallible<Inspection> = Inspection::new;
const _: fn(&[u8], &Location, &GlyphQuery) -> Fallible<Inspection> = Inspection::at;
const _: fn(&[u8], &GlyphQuery, u16, &Options) -> Fallible<Inspection> = Inspection::fitted;
const _: fn(&[u8], &Location, &GlyphQuery, u16, &Options) -> Fallible<Inspection> = Inspection::fitted_at;
const _: fn(Inspection, &[u8], &[Source]) -> Fallible<Inspection> = Inspection::with_parts;
const _: fn(&Inspection) -> String = Inspection::svg;
const _: fn(&Inspection) -> Fallible<Vec<u8>> = Inspection::png;

const _: fn(&[Source]) -> Fallible<LetterModels> = LetterModels::new;
const _: fn(&LetterModels, &[u8], &[(char, char)]) -> Fallible<Vec<Result<LetterMatch, String>>> =
    LetterModels::try_on;

const _: fn(&Rendering) -> &[String] = Rendering::warnings;
const _: fn(&Rendering, u16) -> Fallible<Vec<u8>> = Rendering::png;
const _: fn(&Rendering, usize) -> Fallible<String> = Rendering::text;

const _: fn(&GlyphOutline) -> u16 = GlyphOutline::id;
const _: fn(&GlyphOutline) -> i32 = GlyphOutline::advance;
const _: fn(&GlyphOutline) -> Fallible<Bitmap> = GlyphOutline::bitmap;

const _: fn(&Bitmap) -> i32 = Bitmap::bottom;
const _: fn(&Bitmap, i32, i32) -> u8 = Bitmap::at;

// The rest have lifetimes or `impl Trait` in their signatures, which a constant's type cannot name.

fn _rasterizer<'font>(_: &'font [u8]) {
    let _: fn(&'font [u8], u16, Mode) -> Fallible<Rasterizer<'font>> = Rasterizer::new;
    let _: fn(&'font [u8], &Location, u16, Mode) -> Fallible<Rasterizer<'font>> = Rasterizer::at;
    let _: fn(&'font [u8], u16, Mode) -> Fallible<Rasterizer<'font>> = Rasterizer::unhinted;
    let _: fn(&Rasterizer<'font>) -> u16 = Rasterizer::glyph_count;
    let _: fn(&Rasterizer<'font>, char) -> Option<u16> = Rasterizer::glyph_for;
    let _: fn(&Rasterizer<'font>, u16) -> Fallible<GlyphOutline> = Rasterizer::outline;
}

fn _source(name: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Source {
    Source::new(name, bytes)
}

fn _progress(report: impl Fn(usize, usize) + Send + Sync + 'static) -> Progress {
    Progress::new(report)
}

fn _points(outline: &GlyphOutline) -> impl ExactSizeIterator<Item = [i32; 2]> + Send + Sync {
    outline.points()
}

fn _errors(outline: &GlyphOutline) -> impl Iterator<Item = String> + Send + Sync {
    outline.errors()
}

fn _rows(bitmap: &Bitmap) -> impl Iterator<Item = &[u8]> + Send + Sync {
    bitmap.rows()
}
