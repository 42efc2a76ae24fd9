//! Explanations as plain text.
//! Each step has its claim on one line and its reason below, indented by the cases around it.

use super::{Explanation, Step};

/// Paragraphs are wrapped at this width. Claims and reasons stay on one line each.
const WIDTH: usize = 96;

pub fn text(explanations: &[Explanation]) -> String {
    let mut lines = Vec::new();
    for explanation in explanations {
        lines.extend([String::new(), explanation.title.clone()]);
        lines.extend(explanation.paragraphs.iter().flat_map(|text| wrapped(text)));
        let last = explanation.steps.last().map_or(0, |step| step.number);
        let digits = last.to_string().len();
        lines.extend(
            explanation
                .steps
                .iter()
                .flat_map(|step| step_lines(step, digits)),
        );
        if !explanation.steps.is_empty() && !explanation.entries.is_empty() {
            lines.push("  The rules and facts:".to_owned());
        }
        for (subject, remark) in &explanation.entries {
            lines.extend([format!("  - {subject}"), format!("      {remark}")]);
        }
    }
    lines.into_iter().map(|line| line + "\n").collect()
}

fn step_lines(step: &Step, digits: usize) -> Vec<String> {
    let bars = "| ".repeat(step.depth);
    let blank = " ".repeat(digits + 1);
    if step.is_cut() {
        return vec![format!("  {blank} {}", step.claim)];
    }
    let mut lines = vec![format!("  {:digits$}. {bars}{}", step.number, step.claim)];
    let remarks = std::iter::once(&step.reason).chain(&step.notes);
    let remarks = remarks.filter(|remark| !remark.is_empty());
    lines.extend(remarks.map(|remark| format!("  {blank} {bars}  {remark}")));
    lines
}

fn wrapped(paragraph: &str) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in paragraph.split(' ') {
        match lines.last_mut() {
            Some(line) if line.len() + word.len() < WIDTH => *line += &format!(" {word}"),
            _ => lines.push(format!("  {word}")),
        }
    }
    lines
}
