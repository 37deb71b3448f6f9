//! A property's input, apart from its Hope type.

/// What a generator needs to know of a type. Another type is given by its position in one table.
#[derive(Debug, Clone, PartialEq)]
pub enum Form {
    /// A `num`, which is one choice.
    Num,
    /// A whole number, which is one choice.
    Int,
    /// A character, whose choice is its code.
    Char,
    /// A sequence of this type. Its choices are a 1 before each element, and a 0 at the end.
    List(usize),
    /// The fields of each constructor. The choices are a constructor's position, and its fields.
    Data(Vec<Vec<usize>>),
}

impl Form {
    /// `Form::Data`, from a literal.
    pub fn data(constructors: &[&[usize]]) -> Form {
        Form::Data(constructors.iter().map(|fields| fields.to_vec()).collect())
    }
}

/// For each form, how deeply constructors nest in its smallest value. `None` if it has no finite one.
pub fn least_depths(forms: &[Form]) -> Vec<Option<usize>> {
    let mut depths = vec![None; forms.len()];
    loop {
        let depth = |form: &Form| match form {
            Form::Data(all) => all.iter().filter_map(|fields| depth_over(fields, &depths)).min(),
            _ => Some(0),
        };
        let next: Vec<Option<usize>> = forms.iter().map(depth).collect();
        if next == depths {
            return depths;
        }
        depths = next;
    }
}

/// The least depth of a constructor with these fields.
fn depth_over(fields: &[usize], depths: &[Option<usize>]) -> Option<usize> {
    fields.iter().try_fold(1, |depth, &field| Some(depth.max(depths[field]? + 1)))
}

/// A table of forms, each of which has a finite value.
pub struct Schema<'a> {
    pub forms: &'a [Form],
    depths: Vec<Option<usize>>,
}

/// A value of some form.
#[derive(Debug, Clone, PartialEq)]
pub enum Sample {
    Number(f64),
    Char(char),
    List(Vec<Sample>),
    /// A constructor's position, and its fields.
    Data(usize, Vec<Sample>),
}

impl<'a> Schema<'a> {
    pub fn new(forms: &'a [Form]) -> Schema<'a> {
        Schema { forms, depths: least_depths(forms) }
    }

    /// Whether a field of the form `owner` may hold an `owner` again. Leaving out every such field
    /// is sure to end a value.
    pub fn may_recur(&self, owner: usize, field: usize) -> bool {
        self.depths[field] >= self.depths[owner]
    }

    /// The simplest value of a form.
    pub fn least(&self, form: usize) -> Sample {
        match &self.forms[form] {
            Form::Num | Form::Int => Sample::Number(0.0),
            Form::Char => Sample::Char('a'),
            Form::List(_) => Sample::List(Vec::new()),
            Form::Data(all) => {
                let ends = |fields: &Vec<usize>| !fields.iter().any(|&at| self.may_recur(form, at));
                let index = all.iter().position(ends).expect("the form has a finite value");
                Sample::Data(index, all[index].iter().map(|&field| self.least(field)).collect())
            }
        }
    }
}

impl Sample {
    /// The numbers from which a test rebuilds this value.
    pub fn choices(&self) -> Vec<f64> {
        let mut choices = Vec::new();
        self.spell(&mut choices);
        choices
    }

    fn spell(&self, choices: &mut Vec<f64>) {
        match self {
            Sample::Number(number) => choices.push(*number),
            Sample::Char(character) => choices.push(u32::from(*character).into()),
            Sample::List(items) => {
                for item in items {
                    choices.push(1.0);
                    item.spell(choices);
                }
                choices.push(0.0);
            }
            Sample::Data(index, fields) => {
                choices.push(*index as f64);
                fields.iter().for_each(|field| field.spell(choices));
            }
        }
    }
}
