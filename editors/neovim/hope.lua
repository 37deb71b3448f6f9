-- Starts `hope2rs lsp` for Hope and HLL. The file types come from `editors/vim`.
local client
vim.api.nvim_create_autocmd("FileType", {
  pattern = { "hope", "hll" },
  callback = function(event)
    local config = { name = "hope2rs", cmd = { "hope2rs", "lsp" }, root_dir = vim.fn.getcwd() }
    if vim.lsp.start then
      vim.lsp.start(config)
    else -- Neovim 0.7
      client = client or vim.lsp.start_client(config)
      vim.lsp.buf_attach_client(event.buf, client)
    end
  end,
})
