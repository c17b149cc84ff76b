vim.filetype.add({ extension = { bdspschema = "bdspschema" } })
vim.api.nvim_create_autocmd("FileType", {
  pattern = "bdspschema",
  callback = function()
    vim.bo.commentstring = "// %s"
    vim.lsp.start({ name = "bdsp", cmd = { "bdsp", "lsp" }, root_dir = vim.fn.getcwd() })
  end,
})
