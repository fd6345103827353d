//! `parsegen report`, and its page in a browser.

use std::fs;

use serde_json::{Value, json};

use crate::{corpus, piped, run, text};

const HOSTILE: &str =
    "<script> ::= <script> '</script><img src=x onerror=alert(1)>' <script> | '<!--' | &amp;";

#[test]
fn the_page_is_self_contained_and_names_stay_text() {
    let page = piped(&["report", "-", "--input", "<!--"], HOSTILE).out;
    assert_eq!((page.matches("<script").count(), page.matches("</script").count()), (2, 2));
    assert!(!page.contains("<img") && !page.contains("<!--"));
    assert_eq!(page.matches("http").count(), 2, "only `http-equiv` and the name of SVG");
}

/// Opens the page in headless Chromium, and gives the value of an asynchronous script.
fn evaluate(page: &str, script: &str) -> Value {
    let harness = format!(
        r#"<script>
        const all = (selector) => [...document.querySelectorAll(selector)];
        const texts = (selector) => all(selector).map((node) => node.textContent);
        const shown = () => all("section:not([hidden])").map((node) => node.id);
        const follow = (selector) => new Promise((done) => {{
            addEventListener("hashchange", done, {{ once: true }});
            document.querySelector(selector).dispatchEvent(new MouseEvent("click"));
        }});
        const press = (key) => document.body.dispatchEvent(new KeyboardEvent("keydown", {{ key, bubbles: true }}));
        const type = (id, value) => Object.assign(byId(id), {{ value }}).dispatchEvent(new Event("input"));
        (async () => {{ {script} }})().catch(String).then((value) => {{
            document.documentElement.textContent = JSON.stringify([value, errors]);
        }});
        </script></body>"#
    );
    let watch =
        "<head><script>const errors = []; onerror = alert = (text) => errors.push(text);</script>";
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("report.html");
    fs::write(&path, page.replacen("<head>", watch, 1).replace("</body>", &harness)).unwrap();

    let mut browser =
        assert_cmd::Command::new(std::env::var_os("CHROMIUM").unwrap_or("chromium".into()));
    browser.args([
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-sync",
    ]);
    browser.args(["--disable-background-networking", "--disable-component-update"]);
    browser.arg(format!("--user-data-dir={}", text(&folder.path().join("profile"))));
    // Chromium's sandbox refuses to run as root.
    #[cfg(unix)]
    if std::os::unix::fs::MetadataExt::uid(&fs::metadata(&path).unwrap()) == 0 {
        browser.arg("--no-sandbox");
    }
    let output = browser.args(["--virtual-time-budget=5000", "--dump-dom", text(&path)]).unwrap();
    let dom = String::from_utf8(output.stdout).unwrap();
    let json = &dom[dom.find('[').unwrap()..=dom.rfind(']').unwrap()];
    let json = json.replace("&lt;", "<").replace("&gt;", ">").replace("&amp;", "&");
    let [value, errors]: [Value; 2] = serde_json::from_str(&json).unwrap();
    assert_eq!(errors, json!([]));
    value
}

#[test]
#[ignore = "needs Chromium"]
fn links_search_and_keys_work() {
    let page = run(&["report", "expr.bnf", "--input", "id + id"]).fine().out;
    let script = r##"
        await follow("#rule-0 svg a[*|href='#rule-1']");
        const rule = [document.activeElement.id, texts("#rule-1 [data-set] .chip")];
        await follow("nav [href='#states']");
        press("/");
        const focus = document.activeElement.id;
        type("states-search", "T -> T . *");
        const found = texts("#states-list h3");
        await follow("#state-2 a[href='#state-7']");
        const state = [shown(), texts("#state-7 td.faint")];
        await follow("nav [href='#parse']");
        press("ArrowRight");
        const step = ["#parse-stack .marked", "#parse-input .chip", "#parse-cell .marked"].map(texts);
        const grown = () => all("#parse-tree g:not(.unborn) > rect").length;
        const sizes = [grown(), press("End") && grown()];
        const paper = () => getComputedStyle(document.body).backgroundColor;
        const before = paper();
        byId("theme").click();
        return { rule, focus, found, state, step, sizes, darkens: before !== paper() };"##;
    let expected = json!({
        "rule": ["rule-1", ["(", "id", "+", "*", ")", "$"]],
        "focus": "states-search",
        "found": ["State 2", "State 9"],
        "state": [["states"], ["F → • ( E )", "F → • id"]],
        "step": [["id", "5"], ["+", "id", "$"], ["r6"]],
        "sizes": [1, 9],
        "darkens": true,
    });
    assert_eq!(evaluate(&page, script), expected);
}

#[test]
#[ignore = "needs Chromium"]
fn conflicts_have_two_trees_and_names_stay_text() {
    let page = piped(&["report", "-", "--input", "<!--"], HOSTILE).out;
    let script = r##"return [all("#conflicts svg").length, all("img").length, texts("#table th")[1], shown()];"##;
    assert_eq!(
        evaluate(&page, script),
        json!([2, 0, "'</script><img src=x onerror=alert(1)>'", ["conflicts"]])
    );
}

#[test]
#[ignore = "needs Chromium"]
fn the_pages_table_is_the_commands() {
    let script = r##"return all("#table tr").map((row) => [...row.cells].map((it) => it.textContent).join(" "));"##;
    for (file, method) in [("calc.y", "lr0"), ("predictive.bnf", "ll1")] {
        let rows = evaluate(&run(&["report", file, "-a", method]).out, script);
        let words =
            |line: &str| line.replace('│', " ").split_whitespace().collect::<Vec<_>>().join(" ");
        let printed: Vec<String> =
            run(&["table", file, "-a", method]).out.lines().map(words).collect();
        for row in rows.as_array().unwrap() {
            assert!(printed.contains(&words(row.as_str().unwrap())), "{row}");
        }
        assert!(rows[3].is_string());
    }
}

#[test]
#[ignore = "needs Chromium and the corpus"]
fn a_large_grammar_is_drawn_a_page_at_a_time() {
    let page = run(&["report", text(&corpus("yacc/postgres.y"))]).fine().out;
    assert!(page.len() < 10 << 20, "{} bytes", page.len());
    let script = r##"const first = all("#states-list article").length;
        type("states-search", "6449");
        return [first, texts("#states-list h3")];"##;
    assert_eq!(evaluate(&page, script), json!([50, ["State 6449"]]));
}
