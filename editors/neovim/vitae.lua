-- Vitae in Neovim 0.7 or later. Copy this to ~/.config/nvim/plugin/, with `vitae` on the PATH.
vim.api.nvim_create_autocmd({ "BufRead", "BufNewFile" }, {
  pattern = "*.vitae",
  command = "set filetype=vitae",
})

-- One server for each repository, or for each folder outside one.
local clients = {}

vim.api.nvim_create_autocmd("FileType", {
  pattern = "vitae",
  callback = function(event)
    vim.bo[event.buf].commentstring = "# %s"
    -- On Windows the launcher must be named in full.
    local launcher = vim.fn.exepath(vim.fn.has("win32") == 1 and "vitae.cmd" or "vitae")
    if launcher == "" then
      vim.notify("Cannot find vitae. Put Vitae's bin folder on the PATH.", vim.log.levels.WARN)
      return
    end
    local folder = vim.fn.fnamemodify(vim.api.nvim_buf_get_name(event.buf), ":p:h")
    local root = folder
    while not (vim.uv or vim.loop).fs_stat(root .. "/.git") do
      local parent = vim.fn.fnamemodify(root, ":h")
      if parent == root then
        root = folder
        break
      end
      root = parent
    end
    local config = { name = "vitae", cmd = { launcher, "lsp" }, root_dir = root }
    if vim.lsp.start then
      vim.lsp.start(config)
      return
    end
    -- Neovim 0.7 has no vim.lsp.start.
    if not (clients[root] and vim.lsp.get_client_by_id(clients[root])) then
      clients[root] = vim.lsp.start_client(config)
    end
    vim.lsp.buf_attach_client(event.buf, clients[root])
  end,
})
