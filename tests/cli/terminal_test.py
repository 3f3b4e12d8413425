"""What differs on a terminal, tried through a pseudo-terminal."""
import fcntl
import os
import re
import select
import struct
import termios

from harness import (ALL, AWARDS, COLLEAGUES, COUNT, ENDLESS, PATIENCE, SILENT, CommandTest, signals_generated_code,
                     wait_until, wait_until_busy)

COLUMNS = 72
CTRL_A, CTRL_C, CTRL_D, UP = "\x01", "\x03", "\x04", "\x1b[A"


class TerminalTest(CommandTest):
    def open_terminal(self, *words, **environment):
        self.terminal, device = os.openpty()
        self.addCleanup(os.close, self.terminal)
        fcntl.ioctl(device, termios.TIOCSWINSZ, struct.pack("4H", 24, COLUMNS, 0, 0))
        self.process = self.start(*words, stdin=device, stdout=device, stderr=device,
                                  env={"TERM": "xterm", "LC_ALL": "C", "EDITRC": os.devnull, **environment},
                                  preexec_fn=lambda: fcntl.ioctl(0, termios.TIOCSCTTY, 0))
        os.close(device)
        self.unread = b""

    def expect(self, text=None):
        """What the terminal shows up to the text, or else to the program's end."""
        while text is None or text.encode() not in self.unread:
            self.assertTrue(select.select([self.terminal], [], [], PATIENCE)[0], self.unread[-500:])
            try:
                self.unread += os.read(self.terminal, 1 << 16)
            except OSError:
                self.assertIsNone(text, self.unread[-500:])
                self.assertEqual(self.process.wait(PATIENCE), 0, self.unread[-500:])
                return self.unread.decode()
        shown, _, self.unread = self.unread.partition(text.encode())
        return shown.decode(errors="replace")

    def type(self, keys):
        os.write(self.terminal, keys.encode())


class Terminal(TerminalTest):
    def test_a_result_is_a_table_that_abbreviates_and_fits(self):
        self.open_terminal("query", AWARDS, "-f", COLLEAGUES, "--quiet")
        self.assertRegex(self.expect(), r"│ :Stonebraker │ :Madden +│ :MIT +│")
        self.open_terminal("query", self.write("data.nt", f'<x:a> <x:p> "\\u001B[2J{"long " * 50}" .'), "-q", ALL,
                           "--quiet")
        shown = self.expect()
        self.assertNotIn("\x1b", shown)
        self.assertEqual(max(map(len, shown.splitlines())), COLUMNS)

    def test_a_load_shows_a_bar_and_erases_it(self):
        self.open_terminal("load", "store", AWARDS)
        self.assertRegex(self.expect(), r"(?s)reading \[[# ]+\] +\d+% of .*\r\x1b\[KLoaded \d+ triples")
        self.open_terminal("load", "other", AWARDS, "--quiet")
        self.assertEqual(self.expect(), "")


class Shell(TerminalTest):
    def open_shell(self, source=AWARDS, **environment):
        self.open_terminal("shell", source, **environment)
        self.prompt()

    def prompt(self, text="asterism> "):
        shown = self.expect(text)
        wait_until(lambda: not termios.tcgetattr(self.terminal)[3] & termios.ICANON, "the editor reads keys")
        return shown

    def enter(self, keys):
        self.type(keys + "\r")
        self.expect("\n")
        return self.prompt()

    def test_a_query_spans_lines_and_ends_at_a_semicolon_or_an_empty_line(self):
        self.open_shell()
        for line in ["SELECT ?u { :Hoare :won ?w ;", "", "\t:workedAt ?u }"]:
            self.type(line + "\r")
            self.prompt("...> ")
        self.assertIn("│ :Oxford │", self.enter(""))
        self.assertIn('"é;😀"', self.enter('SELECT ("é;😀" AS ?x) {};'))
        self.type(CTRL_D)
        self.expect()

    def press_tab(self, keys, shown):
        """A tab with more keys behind it would count as pasted, so this waits for its effect."""
        self.type(keys + "\t")
        return self.expect(shown)

    def test_tab_completes_keywords_variables_and_the_data_s_names(self):
        self.open_shell()
        self.press_tab("SEL", "ECT")
        self.type(" ?colleague {\r")
        self.prompt("...> ")
        self.press_tab(":Hoare :workedW", "ith")
        self.press_tab(" ?c", "olleague")
        self.assertIn("│ :Roscoe", self.enter(" };"))
        self.press_tab(".ex", "plain")

    def test_tab_lists_by_frequency_and_adds_a_missing_prefix(self):
        data = "".join(f"<x:{n}> <http://e.org/shop/{name}> 1 . <x:{n}> a <http://e.org/kinds#{name.title()}> ."
                       for name, count in (("often", 3), ("zero", 2), ("also", 1)) for n in range(count))
        self.open_shell(self.write("data.ttl", data), ASTERISM_HISTORY=str(self.folder / "history"))
        self.press_tab("ASK { ?s ", "rdf:type  shop:often  shop:zero  shop:also")
        self.press_tab("ze", "PREFIX shop: <http://e.org/shop/>")
        self.expect("shop:zero")
        self.press_tab(" 1 ; a ", "PREFIX kinds:")
        self.expect("a kinds:")
        self.press_tab("", "kinds:Often  kinds:Zero  kinds:Also")
        self.expect("a kinds:")
        self.assertIn("true", self.enter("Zero };"))
        self.assertIn("PREFIX\\040kinds:", self.read("history"))
        self.enter("INSERT DATA { <x:a> shop:new 1 };")
        self.press_tab("ASK { ?s shop:n", "ew")

    def test_a_pasted_tab_stays_a_tab(self):
        self.open_shell()
        self.assertIn("│ 3 │", self.enter('SELECT\t(STRLEN("a\tb") AS\t?n) {};'))

    def test_history_is_recalled_edited_and_kept(self):
        history = {"ASTERISM_HISTORY": str(self.folder / "history")}
        self.open_shell(**history)
        self.type("SELECT (6 * 7 AS ?n) # a comment\r")
        self.prompt("...> ")
        self.assertIn("│ 42 │", self.enter("{};"))
        self.type(".quit\r")
        self.expect()
        self.open_shell(**history)
        self.type(UP + UP + "\r")
        self.expect("│ 42 │")
        self.prompt()
        self.assertIn("true", self.enter("SK {};" + CTRL_A + "A"))

    @signals_generated_code
    def test_ctrl_c_cancels_the_query_and_keeps_the_shell(self):
        self.open_shell(self.chain())
        self.type(SILENT + ";\r")
        wait_until_busy(self.process.pid)
        self.type(CTRL_C)
        self.expect("cancelled")
        self.prompt()
        self.type(ENDLESS + ";\r")
        self.expect("│ <x:")
        self.type(CTRL_C)
        self.expect("cancelled")
        self.prompt()
        self.assertIn("│ 1000 │", self.enter(COUNT + ";"))

    def test_ctrl_c_drops_what_is_typed_and_an_error_keeps_the_shell(self):
        self.open_shell()
        self.type("SELECT * {\r")
        self.prompt("...> ")
        self.type(CTRL_C)
        self.prompt()
        self.assertTrue(re.search(r"query:1:5: ", self.enter("ASK oops;")))
        self.assertIn("true", self.enter("ASK {};"))
        self.type(CTRL_D)
        self.expect()
