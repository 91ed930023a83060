#!/usr/bin/python3
"""Writes lstm.json: PyTorch's outputs, gradient, Adam steps and closed loop for given weights, in float64.

The 11 units fill more than one vector and less than two. The second bias is held at zero, as ours has one.
"""
import json

import torch

torch.manual_seed(3)
torch.set_default_dtype(torch.float64)
STEPS, AHEAD, INPUTS, UNITS = 20, 6, 4, 11
cell, head = torch.nn.LSTM(INPUTS, UNITS), torch.nn.Linear(UNITS, 1)
cell.bias_hh_l0.requires_grad_(False).zero_()
parameters = [cell.weight_ih_l0, cell.weight_hh_l0, cell.bias_ih_l0, head.weight, head.bias]
for parameter in parameters:
    parameter.data = (3 * parameter.data).round(decimals=3)
series = torch.randn(STEPS + 1).round(decimals=3)
covariates = torch.randn(INPUTS - 1, STEPS + 1 + AHEAD).round(decimals=3)


def flat(tensors):
    return [round(value, 8) for tensor in tensors for value in tensor.flatten().tolist()]


def inputs(path):
    return torch.cat([path[None, :], covariates[:, 1:len(path) + 1]]).T


def outputs(path):
    return head(cell(inputs(path)[:, None, :])[0]).flatten()


def backward():
    for parameter in parameters:
        parameter.grad = None
    loss = (outputs(series[:-1]) - series[1:]).square().mean()
    loss.backward()
    return loss.item()


path = series
for _ in range(AHEAD):
    path = torch.cat([path, outputs(path)[-1:]])
answers = {
    "units": UNITS, "series": series.tolist(), "covariates": covariates.tolist(), "inputs": inputs(series[:-1]).tolist(),
    "weights": flat(parameters), "outputs": flat([outputs(series[:-1])]), "closed_loop": flat([path[-AHEAD:]]),
    "loss": backward(), "gradient": flat(parameter.grad for parameter in parameters), "losses": [], "norms": [],
}
adam = torch.optim.Adam(parameters, lr=0.01)
for _ in range(15):
    answers["losses"].append(backward())
    answers["norms"].append(torch.nn.utils.clip_grad_norm_(parameters, 0.2).item())
    adam.step()
answers["trained"] = flat(parameters)
with open("lstm.json", "w") as file:
    json.dump(answers, file, separators=(",", ":"))
    file.write("\n")
