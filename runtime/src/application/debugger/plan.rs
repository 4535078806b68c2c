//! What all debuggers together want of an application. Tasks read it without a lock, so a change makes a new one.

use std::collections::{BTreeMap, HashMap};
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Mutex};

use ferrule_image::{Image, SiteId, same_name};
use ferrule_runtime_link::{DebugPoint, FollowedFile, PointState, Spot};
use ferrule_translation::tr;

use super::lock;
use super::point::{Point, Trigger, filled};

/// A client that debugs.
pub struct Owner {
    pub id: u64,
    pub user: String,
    /// Its link has ended, so nothing may halt for it any more.
    pub is_gone: AtomicBool,
}

/// What one client wants, of whichever application there is.
#[derive(Clone)]
pub struct Wishes {
    pub owner: Arc<Owner>,
    pub points: Vec<DebugPoint>,
    pub files: Vec<FollowedFile>,
}

#[derive(Default)]
pub struct Plan {
    /// By the owner's id, in the order of its wishes.
    clients: BTreeMap<u64, Bound>,
    /// For each site, whether it is in `statements`. Empty if none is.
    is_armed: Vec<bool>,
    statements: HashMap<SiteId, Vec<Armed>>,
    pub changes: Vec<Armed>,
}

#[derive(Default)]
struct Bound {
    points: Vec<Result<Arc<Point>, String>>,
    files: Vec<Arc<Followed>>,
}

#[derive(Clone)]
pub struct Armed {
    pub owner: Arc<Owner>,
    pub point: Arc<Point>,
}

/// A file whose executed lines are noted.
pub struct Followed {
    given: FollowedFile,
    /// Its index in the source map, if the application has that text.
    pub file: Option<u32>,
    pub instances: Vec<u32>,
    /// For each task that has scanned since: whether each line, by its number, ran in its last scan.
    pub ran: Mutex<BTreeMap<usize, Vec<bool>>>,
}

impl Plan {
    /// What the `earlier` plan already has keeps its hits.
    pub fn new<'a>(wishes: impl Iterator<Item = &'a Wishes>, image: &Image, earlier: &Self) -> Self {
        let (mut plan, nothing) = (Self::default(), Bound::default());
        for Wishes { owner, points, files } in wishes {
            let before = earlier.clients.get(&owner.id).unwrap_or(&nothing);
            let mut known: HashMap<_, _> = before.points.iter().flatten().map(|point| (&point.given, point)).collect();
            let point = |given| known.remove(given).cloned().map_or_else(|| bind(given, image).map(Arc::new), Ok);
            let file = |given: &FollowedFile| {
                let known = before.files.iter().find(|file| file.given == *given);
                known.cloned().unwrap_or_else(|| Arc::new(Followed::new(given, image)))
            };
            let bound = Bound { points: points.iter().map(point).collect(), files: files.iter().map(file).collect() };
            for point in bound.points.iter().flatten() {
                let armed = Armed { owner: owner.clone(), point: point.clone() };
                let Trigger::Statement(site) = point.trigger else {
                    plan.changes.push(armed);
                    continue;
                };
                plan.statements.entry(site).or_default().push(armed);
                plan.is_armed.resize(image.program.source_map.sites.len(), false);
                plan.is_armed[site.0 as usize] = true;
            }
            plan.clients.insert(owner.id, bound);
        }
        plan
    }

    /// Whether it needs the instrumented code.
    pub fn has_work(&self) -> bool {
        !self.statements.is_empty() || !self.changes.is_empty() || self.files().next().is_some()
    }

    pub fn at(&self, site: SiteId) -> &[Armed] {
        if self.is_armed.get(site.0 as usize) == Some(&true) { &self.statements[&site] } else { &[] }
    }

    pub fn has(&self, point: &Arc<Point>) -> bool {
        self.clients.values().flat_map(|bound| bound.points.iter().flatten()).any(|own| Arc::ptr_eq(own, point))
    }

    pub fn files(&self) -> impl Iterator<Item = &Arc<Followed>> {
        self.clients.values().flat_map(|bound| &bound.files).filter(|followed| followed.file.is_some())
    }

    pub fn states(&self, owner: &Owner) -> Vec<PointState> {
        let refused = |cause: &String| PointState { refusal: Some(cause.clone()), ..PointState::default() };
        let points = self.clients.get(&owner.id).into_iter().flat_map(|bound| &bound.points);
        points.map(|point| point.as_ref().map_or_else(refused, |point| point.state())).collect()
    }

    /// For each of an owner's files, its lines that ran; none until a task has scanned.
    pub fn lines(&self, owner: &Owner) -> Vec<Option<Vec<u32>>> {
        let lines = |followed: &Arc<Followed>| {
            let tasks = lock(&followed.ran).clone();
            let count = tasks.values().map(Vec::len).max()? as u32;
            Some((0..count).filter(|line| tasks.values().any(|ran| ran.get(*line as usize) == Some(&true))).collect())
        };
        self.clients.get(&owner.id).into_iter().flat_map(|bound| &bound.files).map(lines).collect()
    }
}

fn bind(given: &DebugPoint, image: &Image) -> Result<Point, String> {
    let (program, tasks) = (&image.program, &image.tasks);
    if let Some(name) = filled(&given.rules.task).filter(|name| !tasks.iter().any(|task| same_name(&task.name, name))) {
        return Err(tr!("the task: the application has none named `{name}`"));
    }
    if program.instrumented.is_none() {
        return Err(tr!("the application was built without support for debugging").into());
    }
    // Such tasks do not take turns, so one's change would be blamed on another.
    if matches!(given.spot, Spot::Change(_)) && program.owners.is_none() && tasks.len() > 1 {
        return Err(tr!("an earlier release has built the application; download it again for this").into());
    }
    Point::new(given, &program.symbols, &program.source_map)
}

impl Followed {
    fn new(given: &FollowedFile, image: &Image) -> Self {
        let mut files = image.program.source_map.files.iter();
        let file = files.position(|file| file.path == given.file && file.fingerprint == given.fingerprint);
        let address = |path: &String| Some(image.program.symbols.resolve(path).ok()?.fixed()?.address);
        let instances = given.instances.iter().filter_map(address).collect();
        Self { given: given.clone(), file: file.map(|file| file as u32), instances, ran: Mutex::default() }
    }
}
