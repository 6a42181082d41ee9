//! Everything that can be asked of the window, as plain values.

use std::path::PathBuf;
use std::time::SystemTime;

use super::state::{
    CodeStyle, Inspection, PanelWidths, ParamValue, PictureArea, Sizing, Subject, Tab, TaskId,
};
use crate::export::Job;
use crate::files::{FilePath, Fix, Span};
use crate::frame::InputEvent;
use crate::preset::Owner;
use crate::workspace::Effect;

#[derive(Clone)]
pub(super) enum Command {
    // Parameters.
    /// Shows in the very next frame, and is cheap enough to send in every one.
    SetParam(ParamValue),
    ResetParam {
        owner: Owner,
        name: String,
    },
    /// The pointer is still down, so what it changes next belongs to the same undo step.
    ProlongGesture,
    /// The pointer was let go.
    EndGesture,

    // Other edits.
    SetPassEnabled {
        pass: String,
        enabled: bool,
    },
    /// `before: None` is the end of the list.
    MovePass {
        pass: String,
        before: Option<String>,
    },
    AddEffect {
        effect: &'static Effect,
        before: Option<String>,
    },
    DuplicatePass(String),
    RemovePass(String),
    ChooseLook(Option<String>),
    /// Keeps the unsaved changes as a new look of this name.
    SaveLook(String),
    /// Gives a texture or a mesh another file, spelt as the pipeline file should have it.
    SetFile {
        resource: String,
        file: String,
    },
    /// Replaces the whole text of a file.
    TypeText {
        path: FilePath,
        text: String,
    },
    /// What is typed next is a new step to undo, however soon it comes.
    EndUndoStep,
    /// Makes the edits of a quick fix or a rename, as one step to undo.
    Mend(Fix),
    /// Ends a conflict in favour of the file on disk.
    TakeStoredText(FilePath),
    Undo,
    Redo,

    // Files.
    /// Asks which shader, if the file holds several.
    Open(PathBuf),
    /// Asks first, if anything is unsaved.
    Leave(Leaving),
    SaveAndLeave(Leaving),
    DiscardAndLeave(Leaving),
    /// Asks for a folder, if the project has none.
    Save,
    SaveAs {
        folder: PathBuf,
        then: Option<Leaving>,
    },
    /// Opens the user's own editor at the first error, or else at the cursor.
    EditOutside,

    // Earlier work.
    /// Takes the unsaved changes that an earlier run left into the drafts.
    RestoreLeftChanges,
    PostponeLeftChanges(bool),
    DiscardLeftChanges,
    /// Takes the history's version of this time into the drafts.
    GoBackTo(SystemTime),

    // What could stop the program.
    /// Builds the version that an earlier run died in.
    RunAnyway,
    TrustLoopBudget,
    KeepLoopGuard,

    // Sharing.
    Screenshot,
    IncludeSourcesInScreenshots(bool),
    /// Writes the screenshot of the current notice again, without its sources.
    LeaveSourcesOut,
    /// Lets the screenshot, the bundle or the folder that was asked about take in its outside files.
    IncludeOutsideFiles,
    /// Writes the screenshot that was asked about as a plain picture.
    TakeScreenshotWithoutSources,
    Export(Box<Job>),
    Pack(PathBuf),
    MakePage {
        path: PathBuf,
        with_sources: bool,
    },
    CancelTask(TaskId),

    // Playback.
    TogglePause,
    Step,
    /// Sets the time to 0 and clears the buffers.
    Restart,
    ClearBuffers,
    ResetCamera,
    SetTime(f64),
    SetSpeed(f64),
    /// The pointer or a key, for the shaders.
    Input(InputEvent),
    /// Lets go of every key and button.
    ReleaseInput,

    // The view.
    View(Subject),
    SetSizing(Sizing),
    SetScale(f64),
    UseAutomaticScale,
    SetInspection(Inspection),
    SetPictureArea(PictureArea),

    // The panels.
    TogglePanels,
    ToggleCodeOverPicture,
    SetCodeStyle(CodeStyle),
    ShowPassList(bool),
    ShowTab(Tab),
    SetPanelWidths(PanelWidths),
    ShowDialog(Dialog),
    SelectPass(String),
    /// Shows a place in the code.
    GoTo(Span),
    Find,
    /// Starts the notice's time on screen anew.
    KeepNotice,

    // The window.
    ToggleFullScreen,
    /// Back to the picture, or else out of full screen.
    Back,
    ResetGpu,
}

impl Command {
    /// Whether it may come in every frame, and does not read the drafts.
    ///
    /// Pending values are written into the drafts before every other command, so a new command is safe
    /// without a line here.
    pub fn is_continuous(&self) -> bool {
        matches!(
            self,
            Command::SetParam(_)
                | Command::ProlongGesture
                | Command::SetTime(_)
                | Command::SetSpeed(_)
                | Command::Input(_)
                | Command::SetInspection(_)
                | Command::SetPictureArea(_)
                | Command::KeepNotice
        )
    }
}

/// Something that would drop unsaved changes.
#[derive(Clone)]
pub(super) enum Leaving {
    Quit,
    Open {
        path: PathBuf,
        /// Counted from 1, for a file that holds several shaders.
        shader: Option<usize>,
    },
    /// A built-in preset, by name alone, even where a folder has that name.
    Preset(String),
}

#[derive(Clone)]
pub(super) enum Dialog {
    Open,
    Unsaved(Leaving),
    SaveAs {
        then: Option<Leaving>,
    },
    Export,
    Pack,
    Page,
    NewLook,
    SwitchFile {
        resource: String,
    },
    PickShader {
        path: PathBuf,
        titles: Vec<String>,
    },
    OutsideFiles {
        files: Vec<FilePath>,
        destination: Destination,
    },
    Shortcuts,
}

/// What a project's files are copied into.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Destination {
    Screenshot,
    Bundle,
    Page,
    Folder,
}
