use bdsp_runtime::Bdsp;

#[derive(Bdsp)]
pub struct Receipt<'a> {
    pub id: u64,
    pub title: &'a str,
}
