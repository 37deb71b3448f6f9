//! Finds the name that a misspelt one probably stands for.

/// The first of the closest names, if any is close enough to be a slip of the fingers.
pub(crate) fn nearest<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let (length, folded) = (name.chars().count(), name.to_lowercase());
    let tolerance = (length / 3).min(3);
    let plausible = |other: &&str| other.chars().count().abs_diff(length) <= tolerance;
    let distance = |other: &str| strsim::osa_distance(&folded, &other.to_lowercase());
    let candidates = known.into_iter().filter(|&other| other != name).filter(plausible);
    let (distance, best) = candidates.map(|other| (distance(other), other)).min_by_key(|c| c.0)?;
    (distance <= tolerance).then_some(best)
}

#[cfg(test)]
mod tests {
    use super::nearest;

    #[test]
    fn forgives_a_slip_or_a_capital_but_not_another_word() {
        let known = ["length", "map", "x", "True"];
        assert_eq!(nearest("lenght", known), Some("length"));
        assert_eq!(nearest("true", known), Some("True"));
        assert_eq!(nearest("y", known), None);
        assert_eq!(nearest("filter", known), None);
    }
}
