-- Edits the open buffer through Neovim's own client, and prints what it saw as JSON.
local function await(condition)
  assert(vim.wait(60000, condition, 20), "the server did not answer")
end

local function ask(method, parameters)
  parameters.textDocument = { uri = vim.uri_from_bufnr(0) }
  local _, reply = next(vim.lsp.buf_request_sync(0, "textDocument/" .. method, parameters, 60000))
  return reply.result
end

local function apply(edits)
  vim.lsp.util.apply_text_edits(edits, vim.api.nvim_get_current_buf(), "utf-16")
end

local function session()
  await(function() return #vim.diagnostic.get(0) > 0 end)
  local problem = vim.diagnostic.get(0)[1]
  local marked = vim.fn.getline(problem.lnum + 1):sub(problem.col + 1, problem.end_col)

  local line = { start = { line = 1, character = 0 }, ["end"] = { line = 2, character = 0 } }
  local action = ask("codeAction", { range = line, context = { diagnostics = {} } })[1]
  apply(select(2, next(action.edit.changes)))
  await(function() return #vim.diagnostic.get(0) == 0 end)

  local position = { line = 1, character = 13 }
  local hover = ask("hover", { position = position }).contents.value
  local definition = ask("definition", { position = position }).range.start
  apply(ask("formatting", { options = { tabSize = 2, insertSpaces = true } }))
  vim.cmd("silent write")
  return { marked = marked, hover = hover, definition = definition }
end

local _, seen = pcall(session)
io.stdout:write(vim.fn.json_encode(seen))
vim.cmd("quitall!")
