//! Many short lists in one allocation.

pub struct Lists<T> {
    starts: Vec<u32>,
    members: Vec<T>,
}

impl<T: Copy + Default> Lists<T> {
    /// From pairs of a list and a member of it.
    pub fn new(count: usize, pairs: impl Iterator<Item = (usize, T)> + Clone) -> Self {
        let mut starts = vec![0; count + 1];
        pairs.clone().for_each(|(list, _)| starts[list] += 1);
        (1..=count).for_each(|list| starts[list] += starts[list - 1]);
        let mut members = vec![T::default(); starts[count] as usize];
        pairs.for_each(|(list, member)| {
            starts[list] -= 1;
            members[starts[list] as usize] = member;
        });
        Self { starts, members }
    }

    pub fn of(&self, list: usize) -> &[T] {
        &self.members[self.starts[list] as usize..self.starts[list + 1] as usize]
    }
}
