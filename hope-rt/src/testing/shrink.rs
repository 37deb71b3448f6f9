//! Lists the inputs that are a step simpler than a given one, the boldest steps first.

use std::iter::successors;

use super::sample::{Form, Sample, Schema};

/// Is offered a simpler value, and says whether to stop there.
type Accept<'a> = &'a mut dyn FnMut(Sample) -> bool;

impl Schema<'_> {
    /// Offers each simpler input until one is accepted, and says whether one was.
    pub fn any_smaller(&self, sample: &Sample, accept: Accept<'_>) -> bool {
        self.within(0, sample, accept) || together(sample, accept)
    }

    fn within(&self, form: usize, sample: &Sample, accept: Accept<'_>) -> bool {
        match (&self.forms[form], sample) {
            (Form::List(element), Sample::List(items)) => {
                shorter(items, accept)
                    || self.in_parts(&|_| *element, items, &mut |new| accept(Sample::List(new)))
            }
            (Form::Data(all), Sample::Data(index, fields)) => {
                let rank = |index: usize, value: &Sample| (value.choices().len(), index);
                let is_simpler =
                    |other: usize, value: &Sample| rank(other, value) < rank(*index, sample);
                let any_least = all.iter().enumerate().any(|(other, forms)| {
                    let least =
                        Sample::Data(other, forms.iter().map(|&at| self.least(at)).collect());
                    is_simpler(other, &least) && accept(least)
                });
                any_least
                    || self.any_inside(form, form, sample, accept)
                    || self.in_parts(&|at| all[*index][at], fields, &mut |new| {
                        accept(Sample::Data(*index, new))
                    })
            }
            _ => simpler_atoms(sample).into_iter().any(accept),
        }
    }

    /// Offers the parts with each simpler value for one of them.
    fn in_parts(
        &self,
        form_at: &dyn Fn(usize) -> usize,
        parts: &[Sample],
        accept: &mut dyn FnMut(Vec<Sample>) -> bool,
    ) -> bool {
        (0..parts.len()).any(|at| {
            self.within(form_at(at), &parts[at], &mut |new| {
                accept([&parts[..at], &[new], &parts[at + 1..]].concat())
            })
        })
    }

    /// Offers the outermost values of the form `wanted` inside a value, such as a tree's subtrees.
    fn any_inside(&self, wanted: usize, form: usize, sample: &Sample, accept: Accept<'_>) -> bool {
        let mut visit = |form: usize, part: &Sample| match form == wanted {
            true => accept(part.clone()),
            false => self.any_inside(wanted, form, part, accept),
        };
        match (&self.forms[form], sample) {
            (Form::List(element), Sample::List(items)) => {
                items.iter().any(|item| visit(*element, item))
            }
            (Form::Data(all), Sample::Data(index, fields)) => {
                all[*index].iter().zip(fields).any(|(&form, field)| visit(form, field))
            }
            _ => false,
        }
    }
}

/// Offers a list without all of it, without each half, each quarter, and so on.
fn shorter(items: &[Sample], accept: Accept<'_>) -> bool {
    let runs = successors(Some(items.len()), |run| Some(run / 2));
    runs.take_while(|&run| run > 0).any(|run| {
        (0..items.len()).step_by(run).any(|start| {
            let rest = items.get(start + run..).unwrap_or_default();
            accept(Sample::List([&items[..start], rest].concat()))
        })
    })
}

/// The numbers or characters that are simpler than this one.
fn simpler_atoms(atom: &Sample) -> Vec<Sample> {
    match *atom {
        Sample::Number(number) => simpler_numbers(number).into_iter().map(Sample::Number).collect(),
        Sample::Char(own) => {
            "abcA0 ".chars().take_while(|&plain| plain != own).map(Sample::Char).collect()
        }
        _ => Vec::new(),
    }
}

/// A whole number is simpler than a fraction, and a positive one than its negative.
fn simpler_numbers(number: f64) -> Vec<f64> {
    let (whole, is_fraction) = (number.trunc(), number.fract() != 0.0);
    let gaps = successors(Some(whole), |gap| Some((gap / 2.0).trunc()));
    let mut simpler = if is_fraction { vec![0.0, number.floor(), number.ceil()] } else { vec![] };
    simpler.extend(gaps.take_while(|&gap| gap != 0.0).map(|gap| number - gap));
    if number < 0.0 {
        simpler.insert(1, -number);
    }
    if is_fraction && number.fract().abs() != 0.5 {
        simpler.push(whole + number.signum() / 2.0);
    }
    // Adding zero turns -0 into 0.
    simpler.into_iter().map(|simpler| simpler + 0.0).collect()
}

/// Simplifies all the copies of one number or character at once, for a failure that needs them equal.
fn together(sample: &Sample, accept: Accept<'_>) -> bool {
    let mut atoms = Vec::new();
    map_atoms(sample, &mut |atom| {
        atoms.push(atom.clone());
        atom.clone()
    });
    atoms.iter().enumerate().any(|(at, old)| {
        let is_first_copy = !atoms[..at].contains(old) && atoms[at + 1..].contains(old);
        is_first_copy
            && simpler_atoms(old).iter().any(|new| {
                accept(map_atoms(sample, &mut |atom| if atom == old { new } else { atom }.clone()))
            })
    })
}

fn map_atoms(sample: &Sample, change: &mut dyn FnMut(&Sample) -> Sample) -> Sample {
    let mut all = |parts: &[Sample]| parts.iter().map(|part| map_atoms(part, change)).collect();
    match sample {
        Sample::List(items) => Sample::List(all(items)),
        Sample::Data(index, fields) => Sample::Data(*index, all(fields)),
        atom => change(atom),
    }
}
