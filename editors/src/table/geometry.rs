//! Where the cells lie on the screen.

use std::ops::Range;

use egui::{Pos2, Rect, Vec2, pos2, vec2};

use super::Position;
use crate::theme::ROW_HEIGHT;

/// Room for the scroll bars, which float over the cells.
const BAR: f32 = 8.0;

pub struct Geometry {
    /// The part of the screen below the header.
    pub body: Rect,
    /// Each column's left edge from the start of the table, and then the last one's right edge.
    pub edges: Vec<f32>,
    /// How many columns do not scroll.
    pub frozen: usize,
    pub rows: usize,
    pub scroll: Vec2,
}

impl Geometry {
    /// The last column also takes the room that is left.
    pub fn new(body: Rect, widths: &[f32], frozen: usize, rows: usize, scroll: Vec2) -> Self {
        let mut edges = vec![0.0];
        widths.iter().for_each(|width| edges.push(edges[edges.len() - 1] + width.round()));
        edges[widths.len()] = edges[widths.len()].max(body.width().floor());
        Self { body, edges, frozen, rows, scroll }
    }

    pub fn size(&self) -> Vec2 {
        vec2(self.edges[self.edges.len() - 1], self.rows as f32 * ROW_HEIGHT + BAR)
    }

    pub fn cell(&self, at: Position) -> Rect {
        let shift = if at.column < self.frozen { 0.0 } else { self.scroll.x };
        let corner = self.body.min + vec2(self.edges[at.column] - shift, at.row as f32 * ROW_HEIGHT - self.scroll.y);
        Rect::from_min_size(corner, vec2(self.edges[at.column + 1] - self.edges[at.column], ROW_HEIGHT))
    }

    /// The part of the body in which a column can be seen.
    pub fn clip(&self, column: usize) -> Rect {
        self.body.with_min_x(self.body.left() + if column < self.frozen { 0.0 } else { self.edges[self.frozen] })
    }

    pub fn rows_in_view(&self) -> Range<usize> {
        let end = ((self.scroll.y + self.body.height()) / ROW_HEIGHT).ceil() as usize;
        ((self.scroll.y / ROW_HEIGHT) as usize).min(self.rows)..end.min(self.rows)
    }

    pub fn columns_in_view(&self) -> impl Iterator<Item = usize> {
        (0..self.edges.len() - 1).filter(|&column| {
            let (cell, clip) = (self.cell(Position { row: 0, column }), self.clip(column));
            cell.right() > clip.left() && cell.left() < clip.right()
        })
    }

    /// The cell that is nearest to a point, which may be outside the table.
    pub fn nearest(&self, point: Pos2) -> Position {
        let place = point - pos2(self.body.left() - self.scroll.x, self.body.top() - self.scroll.y);
        let column = self.edges[1..self.edges.len() - 1].partition_point(|edge| *edge <= place.x);
        Position { row: ((place.y / ROW_HEIGHT) as usize).min(self.rows.saturating_sub(1)), column }
    }

    /// The least scrolling that brings a cell into view.
    pub fn scroll_to(&self, at: Position) -> Vec2 {
        let (cell, clip) = (self.cell(at), self.clip(at.column));
        let need = |before: f32, past: f32| past.max(0.0).min(before);
        let right = need(cell.left() - clip.left(), cell.right() - clip.right());
        let down = need(cell.top() - clip.top(), cell.bottom() + BAR - clip.bottom());
        (self.scroll + vec2(right, down)).max(Vec2::ZERO)
    }
}
