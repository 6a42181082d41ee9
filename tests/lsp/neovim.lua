-- What a user does in Neovim, in the project of mod.rs. Neovim ends with status 1 if a step fails.

local function wait_until(what, condition)
    assert(vim.wait(20000, condition, 20), "waited in vain for " .. what)
end

local function open(file)
    vim.cmd("edit " .. file)
    wait_until("the server", function()
        local _, client = next(vim.lsp.buf_get_clients(0))
        return client and client.initialized
    end)
end

local function go_to(text)
    vim.fn.cursor(1, 1)
    assert(vim.fn.search("\\V" .. text) > 0, "there is no " .. text)
end

local function ask(method)
    local answers = vim.lsp.buf_request_sync(0, method, vim.lsp.util.make_position_params(), 20000)
    local _, answer = next(answers)
    return answer.result
end

local function wait_for_faults(count)
    wait_until(count .. " faults", function()
        return #vim.diagnostic.get(0) == count
    end)
end

local function complete_in_broken_text()
    open("passes/common.wgsl")
    vim.fn.append("$", "fn f() { /* 🌊 */ let a = sin(frame.res ")
    wait_for_faults(1)

    go_to("frame.res\\zs")
    local item = ask("textDocument/completion").items[1]
    vim.lsp.util.apply_text_edits({ item.textEdit }, vim.fn.bufnr(), "utf-16")
    assert(vim.fn.getline("$") == "fn f() { /* 🌊 */ let a = sin(frame.resolution ", vim.fn.getline("$"))

    vim.cmd("$delete")
    wait_for_faults(0)
end

local function hover_and_jump()
    open("passes/sea.wgsl")
    go_to("speed")
    assert(ask("textDocument/hover").contents.value:find("Waves a second"))

    go_to("luma")
    vim.lsp.buf.definition()
    wait_until("the jump", function()
        return vim.fn.expand("%:t") == "color.wgsl"
    end)
    assert(vim.fn.expand("<cword>") == "luma" and vim.bo.readonly)
end

local function rename_from_the_pipeline()
    open("pipeline.ron")
    go_to("speed")
    vim.lsp.buf.rename("tempo")
    wait_until("the rename", function()
        return vim.fn.getline("."):find("tempo") ~= nil
    end)
end

local function take_a_quick_fix()
    open("toy.frag")
    wait_for_faults(1)
    go_to("iTme")
    vim.ui.select = function(actions, _, choose)
        choose(actions[1])
    end
    vim.lsp.buf.code_action()
    wait_for_faults(0)
end

local succeeded, fault = xpcall(function()
    complete_in_broken_text()
    hover_and_jump()
    rename_from_the_pipeline()
    take_a_quick_fix()
    vim.cmd("wall")
end, debug.traceback)

if not succeeded then
    io.stderr:write(fault, "\n")
end
vim.cmd(succeeded and "qall!" or "cquit")
