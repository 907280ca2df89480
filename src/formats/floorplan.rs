//! HotSpot's floorplan: `name width height left bottom [heat capacity, resistivity]`, in metres.

use super::names::Names;
use super::rows::{Row, Sheet};
use crate::fields::{grouped, quote, quote_some, show};
use crate::numeric::sort::ascending;
use crate::physics::floorplan::{Floorplan, Rectangle};

pub const MOST_BLOCKS: usize = 20_000;
const SIDES: std::ops::RangeInclusive<f64> = 1e-9..=1.0;

/// Anything above the first block that has fewer numbers than words is a title or a header.
fn is_heading(row: &Row) -> bool {
    row.cells.len() < 3 || 2 * row.numbers_from(1) < row.cells.len() - 1
}

fn read_block(sheet: &Sheet, row: &Row) -> Result<Rectangle, String> {
    let name = quote(&row.cells[0]);
    if ![3, 5, 7].contains(&row.cells.len()) || row.cells[0].is_empty() {
        let columns = row.cells.len();
        return Err(row.fault(format!("a block is a name, width, height, left and bottom, but {name} has {columns} columns. (3 and 7 are also fine.)")));
    }
    let numbers: Vec<f64> =
        (1..row.cells.len()).map(|column| sheet.number(row, column)).collect::<Result<_, _>>()?;
    if let Some(side) = numbers[..2].iter().find(|side| !SIDES.contains(side)) {
        return Err(
            row.fault(format!("{name} has a side of {}. Sides are in metres, from 1e-9 to 1.", show(*side)))
        );
    }
    let corner = numbers.get(2..4).map_or([0.0; 2], |corner| [corner[0], corner[1]]);
    if let Some(place) = corner.iter().find(|place| place.abs() > 10.0) {
        return Err(row.fault(format!(
            "{name} lies {} from the origin. Positions are in metres, within 10.",
            show(*place)
        )));
    }
    Ok(Rectangle { corner, size: [numbers[0], numbers[1]] })
}

pub fn read_floorplan(text: &str, warnings: &mut Vec<String>) -> Result<Floorplan, String> {
    let sheet = Sheet::new(text, true);
    let mut plan = Floorplan { names: vec![], blocks: vec![], unplaced: None };
    let (mut lines, mut own_materials) = (Vec::new(), Vec::new());
    for (index, row) in sheet.rows().skip_while(is_heading).enumerate() {
        if index == MOST_BLOCKS {
            return Err(row
                .fault(format!("there are more than the limit of {} blocks.", grouped(MOST_BLOCKS as u64))));
        }
        plan.blocks.push(read_block(&sheet, &row)?);
        plan.unplaced = plan.unplaced.or((row.cells.len() == 3).then_some(index));
        own_materials.extend((row.cells.len() == 7).then_some(index));
        plan.names.push(row.cells[0].to_string());
        lines.push(row.line);
    }
    if plan.blocks.is_empty() {
        return Err(
            "There are no blocks. Each line is a name, then width, height, left and bottom in metres.".into(),
        );
    }
    if let Err([first, second]) = Names::new(plan.names.iter().map(String::as_str)) {
        return Err(format!(
            "Line {}: there is already a block {}, on line {}.",
            lines[second],
            quote(&plan.names[first]),
            lines[first]
        ));
    }
    if !own_materials.is_empty() {
        let names = quote_some(own_materials.iter().map(|&index| plan.names[index].as_str()));
        warnings.push(format!(
            "The heat capacity and resistivity given for {names} are ignored: the whole die is one material."
        ));
    }
    if plan.unplaced.is_none() {
        warnings.extend(overlaps(&plan));
    }
    Ok(plan)
}

/// Overlaps thin enough to come from rounded coordinates do not count.
fn overlaps(Floorplan { names, blocks, .. }: &Floorplan) -> Option<String> {
    let order = ascending(blocks.iter().map(|block| block.corner[0]));
    let (mut pairs, mut largest) = (0, (0.0, 0, 0));
    for (place, &one) in order.iter().enumerate() {
        let block = &blocks[one];
        for &two in
            order[place + 1..].iter().take_while(|&&two| blocks[two].corner[0] < block.end(0) - 2.5e-6)
        {
            let other = &blocks[two];
            let real = |axis: usize| {
                block.overlap(other, axis) > (0.005 * block.size[axis].min(other.size[axis])).max(2.5e-6)
            };
            if other.corner[1] < block.end(1) && block.corner[1] < other.end(1) && real(0) && real(1) {
                let area = block.overlap(other, 0) * block.overlap(other, 1);
                pairs += 1;
                largest = if area > largest.0 * (1.0 + 1e-9) {
                    (area, one.min(two), one.max(two))
                } else {
                    largest
                };
            }
        }
    }
    let [one, two] = [largest.1, largest.2].map(|index| quote(&names[index]));
    let count = if pairs == 1 {
        "Two blocks overlap:".into()
    } else {
        format!("{} pairs of blocks overlap, most of all", grouped(pairs))
    };
    (pairs > 0).then(|| format!("{count} {one} and {two}. Each keeps its whole area and power."))
}
