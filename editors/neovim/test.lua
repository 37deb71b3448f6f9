-- Drives Neovim's own client against `hope2rs` on PATH. Run it in an empty folder:
--   nvim --headless -u NONE -i NONE -n -c "luafile .../test.lua"
local here = debug.getinfo(1, "S").source:match("^@(.*)/")
local PATIENCE = 60000

local function same(actual, expected)
  assert(vim.deep_equal(actual, expected), vim.inspect(actual) .. " is not " .. vim.inspect(expected))
end

local function await(what, condition)
  assert(vim.wait(PATIENCE, condition, 20), "no " .. what)
end

local function lines(file)
  return vim.api.nvim_buf_get_lines(vim.fn.bufadd(file), 0, -1, true)
end

--- Puts the cursor on the first such text of a line.
local function go(line, text)
  vim.fn.cursor(line, (vim.fn.getline(line):find(text, 1, true)))
end

local function errors()
  return vim.diagnostic.get(0, { severity = vim.diagnostic.severity.ERROR })
end

local function colours()
  vim.cmd("edit colours.hop")
  vim.fn.setline(1, [[if x' 'a' then "!\n" <==> iffy1 <= 12 ! why]])
  for text, group in pairs({
    ["if"] = "hopeConditional",
    ["' '"] = "",
    ["a'"] = "hopeCharacter",
    ["!"] = "hopeString",
    ["\\n"] = "hopeEscape",
    ["<==>"] = "hopeOperator",
    ["iffy"] = "",
    ["1 "] = "",
    ["<= "] = "hopeKeyword",
    ["12"] = "hopeNumber",
    ["why"] = "hopeComment",
  }) do
    go(1, text)
    same({ text, vim.fn.synIDattr(vim.fn.synID(1, vim.fn.col("."), true), "name") }, { text, group })
  end
  vim.cmd("bwipeout!")
end

local function diagnostics()
  vim.cmd("edit main.hop")
  await("error", function() return #errors() > 0 end)
  local found = errors()[1]
  -- The server counts in UTF-16, and Neovim in bytes.
  same({ found.lnum, vim.fn.getline(2):sub(found.col + 1, found.end_col) }, { 1, "aera" })
  vim.fn.setline(2, [[("😀",area(square 2));]])
  await("recovery", function() return #errors() == 0 end)
end

local function hover()
  go(2, "area")
  vim.lsp.buf.hover()
  await("hover", function() return #vim.api.nvim_list_wins() == 2 end)
  local window = vim.api.nvim_list_wins()[2]
  local shown = table.concat(vim.fn.getbufline(vim.api.nvim_win_get_buf(window), 1, "$"), "\n")
  assert(shown:find("area : shape -> num", 1, true) and shown:find("How much it covers."), shown)
  vim.api.nvim_win_close(window, true)
end

local function definition()
  vim.lsp.buf.definition()
  await("jump", function() return vim.fn.expand("%:t") == "shapes.hop" end)
  same({ vim.fn.line("."), vim.fn.expand("<cword>") }, { 3, "area" })
end

local function rename()
  vim.cmd("buffer main.hop")
  go(2, "area")
  vim.lsp.buf.rename("size")
  await("rename", function() return lines("shapes.hop")[3] == "dec size : shape -> num;" end)
  same(lines("shapes.hop")[4], "--- size(square n) <= n * n;")
  same(lines("main.hop")[2], [[("😀",size(square 2));]])
end

local function formatting()
  (vim.lsp.buf.format or vim.lsp.buf.formatting)()
  await("formatting", function() return lines("main.hop")[2] == [[("😀", size(square 2));]] end)
end

local passed, fault = xpcall(function()
  vim.opt.runtimepath:append(here .. "/../vim")
  vim.cmd("set hidden | filetype plugin on | syntax on")
  colours()
  dofile(here .. "/hope.lua")
  vim.fn.writefile({
    "data shape == square num;",
    "! How much it covers.",
    "dec area : shape -> num;",
    "--- area(square n) <= n * n;",
  }, "shapes.hop")
  vim.fn.writefile({ "uses shapes;", [[("😀", aera(square 2));]] }, "main.hop")
  for _, step in ipairs({ diagnostics, hover, definition, rename, formatting }) do
    step()
  end
end, debug.traceback)
io.stdout:write(passed and "\nNeovim: every step passed\n" or "\n" .. fault .. "\n")
vim.cmd(passed and "quitall!" or "cquit")
